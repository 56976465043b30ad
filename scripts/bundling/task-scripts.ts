// A plugin for tsdown and vitest. It gives each `defineTask(() => import("./x.ts"))` the script that workers run.
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const DEFINITION = /\bdefineTask\(\s*\(\) => import\("(\.[^"]+)"\)/g;
// No real file has this ending, so no other plugin takes the module for TypeScript.
const ENDING = ".script.js";
const PREFIX = "\0task:";

async function bundle(file: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [path.join(ROOT, file)],
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    target: "node20",
    conditions: ["raft-source"],
    minifyWhitespace: true,
    logLevel: "error",
  });
  return outputFiles[0].text;
}

/** Builds that share the plugin bundle each task once. */
export const taskScripts = (scripts = new Map<string, Promise<string>>()) => ({
  name: "task-scripts",
  enforce: "pre" as const,
  transform: {
    filter: { code: "defineTask(" },
    handler(code: string, id: string) {
      const withScript = (call: string, file: string) => {
        // Relative, as the bundler prints it in a comment.
        const source = path.relative(ROOT, path.resolve(path.dirname(id), file));
        return `${call}, () => import(${JSON.stringify(`task:${source.replace(/\.ts$/, ENDING)}`)})`;
      };
      // No line moves, so the source map holds.
      return { code: code.replace(DEFINITION, withScript), map: null };
    },
  },
  resolveId: { filter: { id: /^task:/ }, handler: (id: string) => `\0${id}` },
  load: {
    filter: { id: /^\0task:/ },
    async handler(id: string) {
      if (!scripts.has(id)) scripts.set(id, bundle(`${id.slice(PREFIX.length, -ENDING.length)}.ts`));
      return `export default ${JSON.stringify(await scripts.get(id))};`;
    },
  },
});
