import { defineConfig } from "vitest/config";
import { buildKernels } from "./packages/kernels/build/index.js";
import { taskScripts } from "./scripts/bundling/task-scripts.ts";

await buildKernels();

export default defineConfig(({ mode }) => ({
  plugins: [taskScripts()],
  // Packages are tested from their sources. Tests of the command run dist/raft.js.
  ssr: { resolve: { conditions: ["raft-source", "node", "import", "default"] } },
  test: {
    // Files named *.ci.test.ts are slow or need heavy tools. `--mode ci` runs them, and no others.
    include: [`{packages/*/test,test}/**/*${mode === "ci" ? ".ci" : ""}.test.ts`],
    exclude: mode === "ci" ? [] : ["**/*.ci.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    alias: { testkit: new URL("test/support/index.ts", import.meta.url).pathname },
    testTimeout: mode === "ci" ? 180_000 : 60_000,
    hookTimeout: 60_000,
    isolate: false,
    maxWorkers: "100%",
  },
}));
