// Synchronous calls run the library on a worker. Its program is one string, which survives any bundler. It is large,
// so the CommonJS and the ES modules share the one file that holds it.
import type { Rolldown } from "tsdown";
import { bundleScript } from "./task-scripts.ts";

const FILE = "sync-program.cjs";

/** One of the builds `writes` the file, into the folder above their modules. */
export const syncProgram = ({ writes }: { writes: boolean }): Rolldown.Plugin => ({
  name: "sync-program",
  resolveId: {
    order: "pre",
    filter: { id: /^\.\/program\.ts$/ },
    handler: (_, importer) =>
      /sync.engine\.node\.ts$/.test(importer ?? "") ? { id: `../${FILE}`, external: true } : null,
  },
  async generateBundle() {
    if (!writes) return;
    const program = await bundleScript("packages/raft-archive/src/sync/serve.node.ts");
    this.emitFile({ type: "asset", fileName: FILE, source: `module.exports = ${JSON.stringify(program)};\n` });
  },
});
