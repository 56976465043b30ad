// The package as npm delivers it: its command, its manifest and its types.
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { ROOT, run, scratch, testWith } from "testkit";
import { beforeAll, expect, test } from "vitest";
import { createProject, install, packInto, runIn, tool } from "./project.ts";

const project = createProject();
const fromGit = createProject();
let packedFile = "";

beforeAll(() => {
  packedFile = packInto(project);
  install(project, packedFile);
}, 300_000);

function expectTheMainJob(cwd) {
  runIn(cwd, "node_modules/.bin/raft", "convert", `${ROOT}/examples/site.zip`, "site.raft.gz");
  expect(runIn(cwd, "gzip", "-dc", "site.raft.gz").text).toMatch(/^RAFT\/1\n/);
  const program = `import { unpack } from "raft-archive"; process.stdout.write((await unpack("site.raft.gz")).get("README.md"));`;
  expect(runIn(cwd, "node", "--input-type=module", "-e", program).text).toContain("Hello world!");
}

test("the packed file does the main job, and installs nothing native", () => {
  expectTheMainJob(project);
  const { packages } = JSON.parse(fs.readFileSync(`${project}/package-lock.json`, "utf8"));
  expect(Object.keys(packages).filter((name) => packages[name].hasInstallScript || packages[name].cpu)).toEqual([]);
});

testWith("man")(
  "man finds the pages after a global install",
  () => {
    const prefix = scratch();
    install(project, "--global", "--prefix", prefix, packedFile);
    const env = { PATH: `${prefix}/bin:${process.env.PATH}`, MANPATH: "", MANPAGER: "cat" };
    expect(run("man", ["raft"], { env }).text).toMatch(/NAME\s+raft - detect.*EXIT STATUS/s);
    expect(run("man", ["raft-extract"], { env }).text).toContain("--folder");
  },
  300_000,
);

test("the last commit, installed by its git URL, does the main job", { timeout: 300_000 }, () => {
  install(fromGit, `git+${pathToFileURL(ROOT)}#${runIn(ROOT, "git", "rev-parse", "HEAD").text.trim()}`);
  expectTheMainJob(fromGit);
});

test("publint has nothing to say", () => {
  expect(runIn(project, "node", tool("publint/src/cli.js"), "--strict", packedFile).text).toContain("All good");
});

test("attw finds no problem", () => {
  // It passes over a subpath with a wildcard.
  const more = ["--include-entrypoints", "formats/zip", "filters/gzip"];
  const { text } = runIn(project, "node", tool("@arethetypeswrong/cli/dist/index.js"), packedFile, ...more);
  expect(text).toContain("No problems found");
});

const TYPESCRIPT = { 5: () => tool("typescript/bin/tsc"), 7: () => `${ROOT}/node_modules/typescript/bin/tsc` };

test.each([
  [7, "types.mts", "nodenext", "nodenext"],
  [7, "types.cts", "node16", "node16"],
  [7, "types.ts", "preserve", "bundler"],
  [5, "types.ts", "commonjs", "node10"],
])("TypeScript %i compiles %s with module %s and resolution %s", (version, file, module, moduleResolution) => {
  fs.copyFileSync(`${import.meta.dirname}/programs/types.ts`, `${project}/${file}`);
  const nodeTypes = { types: ["node"], typeRoots: [`${ROOT}/node_modules/@types`] };
  const compilerOptions = { strict: true, noEmit: true, target: "es2022", module, moduleResolution, ...nodeTypes };
  fs.writeFileSync(`${project}/tsconfig.json`, JSON.stringify({ compilerOptions, files: [file] }));
  expect(runIn(project, "node", TYPESCRIPT[version]()).text).toBe("");
});
