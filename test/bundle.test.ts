// What the build does to the files in dist/. test/runtimes runs them as people ship them.
import fs from "node:fs";
import { ROOT, run, scratch } from "testkit";
import { expect, test } from "vitest";

const filesIn = (directory, ending) =>
  fs.readdirSync(`${ROOT}/dist/${directory}`).filter((name) => name.endsWith(ending));

test("each CommonJS entry exports what its ES module does", () => {
  const entries = filesIn("node", ".d.ts").map((name) => name.replace(".d.ts", ".js"));
  const program = `
    const namesOf = (module) => Object.keys(module).sort().map((name) => name + ": " + typeof module[name]);
    const both = async (name) => [namesOf(require("./cjs/" + name)), namesOf(await import("./node/" + name))];
    Promise.all(${JSON.stringify(entries)}.map(both)).then((pairs) => console.log(JSON.stringify(pairs)));`;
  const pairs = JSON.parse(run("node", ["-e", program], { cwd: `${ROOT}/dist` }).text);
  expect(pairs.length).toBeGreaterThan(20);
  for (const [required, imported] of pairs) expect(required).toEqual(imported);
});

test.each(["node", "browser"])("the modules for %s hold nothing that a bundler breaks", (directory) => {
  const BREAKS = /\bimport\.meta\b|\bcreateRequire\b|\b__require\(|await import\([^)]*\)\.then/;
  const broken = (name) => BREAKS.test(fs.readFileSync(`${ROOT}/dist/${directory}/${name}`, "utf8"));
  expect(filesIn(directory, ".js").filter(broken)).toEqual([]);
});

test("listing an archive loads no code that writes, extracts or walks", () => {
  const cwd = scratch({ "spy.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join(" ")));' });
  const { stderr } = run("node", ["-r", "./spy.cjs", `${ROOT}/dist/raft.js`, "list", `${ROOT}/examples/site.zip`], {
    cwd,
  });
  expect(stderr).toMatch(/cjs.start-/);
  expect(stderr).not.toMatch(/cjs.(writing|extracting|walking|others)-/);
});
