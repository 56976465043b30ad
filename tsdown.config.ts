// Bundles the workspace into the one package that users install. Each workspace package also builds alone, with tsc.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsdown";
import { buildKernels } from "./packages/kernels/build/index.js";
import { taskScripts } from "./scripts/task-scripts.ts";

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
};

const forPlatform = (platform: "node" | "browser") => ({
  platform,
  target: "es2023",
  fixedExtension: false,
  dts: false,
  plugins: platform === "node" ? [taskScripts()] : [],
  logLevel: "warn" as const,
  checks: { pluginTimings: false, ineffectiveDynamicImport: false },
  inputOptions: { resolve: { conditionNames: ["raft-source", platform, "import", "default"] } },
});

/** Puts these modules and all that they import statically into one file, as each file costs start-up time. */
const inOneChunk = (test: RegExp) => ({ groups: [{ name: "start", test }] });

// The command is CommonJS: Node's ESM loader, and the ESM faces of its own modules, take longer than listing an archive.
const command = {
  ...forPlatform("node"),
  name: "command",
  format: "cjs" as const,
  outExtensions: () => ({ js: ".js" }),
};

const commands = [
  {
    ...command,
    entry: { raft: "packages/cli/src/raft.ts" },
    outputOptions: {
      chunkFileNames: "cli/[name]-[hash].js",
      codeSplitting: inOneChunk(/cli.src.(index|command-line.options)\.ts/),
    },
    hooks: { "build:done": markModuleTypes },
  },
];

function markModuleTypes(): void {
  writeFileSync("dist/package.json", '{ "type": "commonjs" }\n');
  for (const directory of ["dist/node", "dist/browser", "dist/types"]) {
    mkdirSync(directory, { recursive: true });
    writeFileSync(`${directory}/package.json`, '{ "type": "module", "sideEffects": false }\n');
  }
}

const libraries = [
  { ...forPlatform("node"), outDir: "dist/node", entry: nodeEntries },
  {
    ...forPlatform("browser"),
    outDir: "dist/browser",
    // Names and layout stay readable; this only folds what a user's minifier may leave.
    minify: { compress: true, mangle: false, codegen: { removeWhitespace: false } },
    entry: { ...portableEntries, index: "packages/raft-archive/src/browser.ts" },
  },
  {
    ...forPlatform("node"),
    outDir: "dist/types",
    plugins: [],
    // The declaration bundler ignores export conditions, and would read the packages' own builds.
    tsconfig: "tsconfig.bundle.json",
    entry: nodeEntries,
    dts: { oxc: true, emitDtsOnly: true },
    banner: { dts: '/// <reference lib="esnext.disposable" />' },
  },
];

export default defineConfig([...commands, ...libraries]);
