import type { Rolldown } from "tsdown";

/**
 * Rolldown reaches a module inside a shared chunk by `await import(…).then(…)`. Where the result is destructured,
 * Vite 6 overlooks the `then`, and takes the names from the chunk. It leaves a wrapped import alone.
 */
export const wrapChainedImports = (): Rolldown.Plugin => ({
  name: "wrap-chained-imports",
  generateBundle(_, files) {
    for (const file of Object.values(files)) {
      if (file.type !== "chunk") continue;
      file.code = file.code.replace(/await (import\("[^"]+"\))\.then\(/g, "await Promise.resolve($1).then(");
    }
  },
});
