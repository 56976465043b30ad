// A plugin for tsdown and vitest. It gives each `defineTask(() => import("./x.ts"))` the script that workers run.
import fs from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build, type Plugin } from "esbuild";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const DEFINITION = /\bdefineTask\(\s*\(\) => import\("(\.[^"]+)"\)/g;
// No real file has this ending, so no other plugin takes the module for TypeScript.
const ENDING = ".script.js";
const PREFIX = "\0task:";

/** `code`, with a second argument for each task. No line moves, so the source map holds. */
function withScripts(code: string, id: string): string {
  return code.replace(DEFINITION, (call: string, file: string) => {
    // Relative, as the bundler prints it in a comment.
    const source = path.relative(ROOT, path.resolve(path.dirname(id), file));
    return `${call}, () => import(${JSON.stringify(`task:${source.replace(/\.ts$/, ENDING)}`)})`;
  });
}

/** The same for esbuild, as a script may start workers of its own. */
const nestedScripts: Plugin = {
  name: "nested-scripts",
  setup(bundler) {
    bundler.onLoad({ filter: /\.ts$/ }, async ({ path: file }) => {
      return { contents: withScripts(await fs.readFile(file, "utf8"), file), loader: "ts" };
    });
    bundler.onResolve({ filter: /^task:/ }, ({ path: id }) => ({ path: id.slice("task:".length), namespace: "task" }));
    bundler.onLoad({ filter: /./, namespace: "task" }, async ({ path: name }) => ({ contents: await moduleOf(name) }));
  },
};

/** Every build in this process bundles each task once. */
const scripts = new Map<string, Promise<string>>();

async function moduleOf(name: string): Promise<string> {
  if (!scripts.has(name)) scripts.set(name, bundle(`${name.slice(0, -ENDING.length)}.ts`));
  return `export default ${JSON.stringify(await scripts.get(name))};`;
}

/** A module as one script, which holds the scripts of its tasks. */
export const bundleScript = (file: string): Promise<string> => bundle(file, [nestedScripts]);

async function bundle(file: string, plugins: Plugin[] = []): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [path.join(ROOT, file)],
    absWorkingDir: ROOT,
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    target: "node20",
    conditions: ["raft-source"],
    // In a script that was given as a string, `import()` can crash the first releases of Node 20.
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    logLevel: "error",
    plugins,
  });
  return outputFiles[0].text;
}

export const taskScripts = () => ({
  name: "task-scripts",
  enforce: "pre" as const,
  transform: {
    filter: { code: "defineTask(" },
    handler: (code: string, id: string) => ({ code: withScripts(code, id), map: null }),
  },
  resolveId: { filter: { id: /^task:/ }, handler: (id: string) => `\0${id}` },
  load: {
    filter: { id: /^\0task:/ },
    handler: (id: string) => moduleOf(id.slice(PREFIX.length)),
  },
});
