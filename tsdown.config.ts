// Bundles the workspace into the one package that users install. Each workspace package also builds alone, with tsc.
import { readdirSync } from "node:fs";
import { defineConfig, type Rolldown, type UserConfig } from "tsdown";
import { buildKernels } from "./packages/kernels/build/index.js";
import { wrapChainedImports } from "./scripts/bundling/chained-imports.ts";
import { inlineCommonJs, REQUIRING_BUILTINS } from "./scripts/bundling/inline-commonjs.ts";
import { manPages } from "./scripts/bundling/man-pages.ts";
import { chunksByJob, quickStart, reexporting } from "./scripts/bundling/quick-start.ts";
import { syncProgram } from "./scripts/bundling/sync-program.ts";
import { taskScripts } from "./scripts/bundling/task-scripts.ts";

await buildKernels();

const formats = readdirSync("packages").filter((name) => name.startsWith("format-"));
const filters = readdirSync("packages/filters/src").filter((name) => !name.endsWith(".ts"));

const portableEntries = {
  core: "packages/core/src/index.ts",
  http: "packages/http/src/index.ts",
  ...Object.fromEntries(formats.map((name) => [name, `packages/${name}/src/index.ts`])),
  ...Object.fromEntries(filters.map((name) => [`filter-${name}`, `packages/filters/src/${name}/index.ts`])),
};

const nodeEntries = {
  ...portableEntries,
  index: "packages/raft-archive/src/index.ts",
  disk: "packages/disk/src/index.ts",
  sync: "packages/raft-archive/src/sync/index.node.ts",
};

const forPlatform = (platform: "node" | "browser"): UserConfig => ({
  platform,
  target: "es2023",
  fixedExtension: false,
  dts: false,
  logLevel: "warn",
  checks: { pluginTimings: false, ineffectiveDynamicImport: false },
  inputOptions: { resolve: { conditionNames: ["raft-source", platform, "import", "default"] } },
});

const withFiles = (files: Record<string, string>): Rolldown.Plugin => ({
  name: "with-files",
  generateBundle() {
    for (const [fileName, text] of Object.entries(files))
      this.emitFile({ type: "asset", fileName, source: `${text}\n` });
  },
});

/** The chunks have no side effects, so a bundler drops an import that names nothing, and esbuild warns of each. */
const withoutBareImports: Rolldown.Plugin = {
  name: "without-bare-imports",
  generateBundle(_, bundle) {
    for (const file of Object.values(bundle)) {
      if (file.type === "chunk") file.code = file.code.replace(/^import "\.\/[^"]+";\n/gm, "");
    }
  },
};

const tasks = taskScripts();
const ES_MODULES = { "package.json": '{ "type": "module", "sideEffects": false }' };

// The command is CommonJS: Node's ESM loader, and the ESM faces of its own modules, take longer than listing an archive.
// The same files are the library for a `require` that cannot load ES modules.
const commonJs: UserConfig = {
  ...forPlatform("node"),
  format: "cjs",
  inputOptions: { ...forPlatform("node").inputOptions, preserveEntrySignatures: "allow-extension" },
  entry: { raft: "packages/cli/src/raft.ts", ...reexporting(nodeEntries) },
  plugins: [
    tasks,
    syncProgram({ writes: true }),
    quickStart(),
    withFiles({ "package.json": '{ "type": "commonjs" }', ...(await manPages()) }),
  ],
  outputOptions: {
    entryFileNames: ({ name }) => (name === "raft" ? "raft.js" : "cjs/[name].js"),
    chunkFileNames: "cjs/[name]-[hash].js",
    codeSplitting: chunksByJob,
    comments: false,
    dynamicImportInCjs: false,
  },
};

// The declarations count as CommonJS, which both kinds of module may import. These stand beside the ES modules.
const typesOfEsModules = Object.keys(nodeEntries).map((name) => [
  `${name}.d.ts`,
  `export * from "../types/${name}.js";`,
]);

const node: UserConfig = {
  ...forPlatform("node"),
  outDir: "dist/node",
  entry: nodeEntries,
  deps: { alwaysBundle: REQUIRING_BUILTINS, onlyBundle: false },
  plugins: [
    tasks,
    syncProgram({ writes: false }),
    inlineCommonJs(),
    wrapChainedImports(),
    withFiles({ ...ES_MODULES, ...Object.fromEntries(typesOfEsModules) }),
  ],
};

const browser: UserConfig = {
  ...forPlatform("browser"),
  outDir: "dist/browser",
  entry: { ...portableEntries, index: "packages/raft-archive/src/browser.ts" },
  // Names and layout stay readable; this only folds what a user's minifier may leave.
  minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
  plugins: [withoutBareImports, wrapChainedImports(), withFiles(ES_MODULES)],
};

const types: UserConfig = {
  ...forPlatform("node"),
  outDir: "dist/types",
  entry: nodeEntries,
  // The declaration bundler ignores export conditions, and would read the packages' own builds.
  tsconfig: "tsconfig.bundle.json",
  dts: { oxc: true, emitDtsOnly: true },
  banner: { dts: '/// <reference lib="esnext.disposable" />' },
};

export default defineConfig([commonJs, node, browser, types]);
