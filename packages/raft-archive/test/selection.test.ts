import fs from "node:fs";
import { convert, create, failureOf, MemoryOutput, openTree, scratch, texts } from "testkit";
import { describe, expect, test } from "vitest";
import { pack, unpack } from "../src/index.ts";

async function created(paths, options) {
  const output = new MemoryOutput();
  await create(output, paths, { format: "tar", ...options });
  return output.bytes();
}

const namesIn = async (archive) => Object.keys(await texts(await archive));

describe("filter", () => {
  const FILES = { "d/.git/hook.js": "", "d/a.js": "", "d/b.txt": "" };
  const filter = async (path) => !path.endsWith(".git");

  test("prunes a directory on a walk, wherever the option is given", async () => {
    const cwd = scratch(FILES);
    const kept = ["d/a.js", "d/b.txt"];
    expect(await namesIn(created("d", { cwd, filter }))).toEqual(kept);
    expect(await namesIn(pack(await openTree("d", { cwd, filter }), { format: "zip" }))).toEqual(kept);
    expect(await namesIn(pack(await openTree("d", { cwd }), { format: "zip", filter }))).toEqual(kept);
  });

  test("also prunes a directory that is neither included nor left with a name", async () => {
    const cwd = scratch(FILES);
    expect(await namesIn(created("d", { cwd, filter, include: "*.js" }))).toEqual(["d/a.js"]);
    expect(await namesIn(created("d/.git", { cwd, filter, stripComponents: 2 }))).toEqual([]);
  });

  test("is asked of each entry of an archive, after the patterns and before any renaming", async () => {
    const asked = [];
    const files = await unpack(await created("d", { cwd: scratch(FILES) }), {
      exclude: "*.txt",
      filter(path, entry) {
        asked.push(`${path} ${entry.type}`);
        entry.path = "spoilt";
        return path.match(/js$/);
      },
      stripComponents: 1,
      map: (entry) => ({ ...entry, path: entry.path.toUpperCase() }),
    });
    expect(asked).toEqual(["d directory", "d/.git directory", "d/.git/hook.js file", "d/a.js file"]);
    expect([...files.keys()]).toEqual([".GIT/HOOK.JS", "A.JS"]);
  });

  test("leaves a hard link its content when the target goes", async () => {
    const cwd = scratch({ a: "shared" });
    fs.linkSync(`${cwd}/a`, `${cwd}/b`);
    const [options, output] = [{ format: "tar", filter: (path) => path !== "a" }, new MemoryOutput()];
    await convert(await created(".", { cwd }), output, options);
    expect(await texts(output.bytes())).toEqual({ b: "shared" });
    expect(await texts(await created(".", { cwd, ...options }))).toEqual({ b: "shared" });
  });

  test("that throws fails the call, even with onError", async () => {
    const options = { cwd: scratch(FILES), filter: (_, stats) => stats.isDirectory(), onError() {} };
    expect(await failureOf(created("d", options))).toMatchObject({ code: "io", entry: "d" });
  });
});

describe("a pattern spelled like its operand", () => {
  const tree = () =>
    scratch({ "here/site/private/mine": "", "site/private/key": "", "site/index": "", "site/.dot": "" });

  test.each([
    ["../site", { exclude: "../site/private" }, ".dot index"],
    ["../site/", { exclude: "../site/{private,.dot}/" }, "index"],
    ["./../site", { exclude: "../*/private/**" }, ".dot index"],
    ["site/../../site", { exclude: "site/../../site/private" }, ".dot index"],
    ["ROOT/here/../site", { exclude: "ROOT/here/../site/private" }, ".dot index"],
    ["ROOT/site", { exclude: "ROOT/site/private" }, ".dot index"],
    ["..", { exclude: ["../here", "../site/private"] }, ".dot index"],
    ["../site", { include: "../site/in*" }, "index"],
    ["../site", { exclude: ".*" }, "index key"],
    [["site", "../site"], { exclude: "../site/private" }, "mine .dot index"],
  ])("%j with %j", async (paths, patterns, expected) => {
    const root = tree();
    const [operands, options] = JSON.parse(JSON.stringify([paths, patterns]).replaceAll("ROOT", root));
    const names = await namesIn(created(operands, { cwd: `${root}/here`, ...options }));
    expect(names.map((name) => name.split("/").at(-1)).join(" ")).toBe(expected);
  });
});
