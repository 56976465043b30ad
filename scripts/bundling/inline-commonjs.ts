// A user's bundler that writes ES modules cannot turn `require("fs")` into an import, and its output fails at run time.
// So the library's ES modules contain the CommonJS dependencies that do that, with imports in place of those calls.
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import type { Rolldown } from "tsdown";

export const REQUIRING_BUILTINS = ["iconv-lite", "tar-stream", "yauzl", "yazl"];

const PREFIX = "\0builtin:";
const PACKAGE_ROOT = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

export const inlineCommonJs = (): Rolldown.Plugin => ({
  name: "inline-commonjs",
  resolveId: {
    order: "pre",
    handler: (id, _, { kind }) => (kind === "require-call" && isBuiltin(id) ? PREFIX + id.replace("node:", "") : null),
  },
  load: {
    filter: { id: /^\0builtin:/ },
    handler: (id) => `import builtin from "node:${id.slice(PREFIX.length)}"; module.exports = builtin;`,
  },
  generateBundle() {
    const roots = new Set([...this.getModuleIds()].flatMap((id) => PACKAGE_ROOT.exec(id)?.[0] ?? []));
    this.emitFile({ type: "asset", fileName: "LICENSES.txt", source: [...roots].map(noticeOf).sort().join("\n\n") });
  },
});

function noticeOf(root: string): string {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
  const files = fs.readdirSync(root).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(path.join(root, file), "utf8").trim());
  return [`== ${name} ${version} (${license})`, ...texts].join("\n\n");
}
