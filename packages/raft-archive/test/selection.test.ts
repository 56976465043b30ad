import fs from "node:fs";
import {
  archiveSize,
  convert,
  create,
  createArchive,
  unpack as entriesOf,
  failureOf,
  MemoryOutput,
  openTree,
  scratch,
  texts,
} from "testkit";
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

describe("with reproducible", () => {
  const FIXED = new Date("1980-01-01T00:00:00Z");
  const options = { format: "tar", reproducible: true };
  const into = async (write) => {
    const output = new MemoryOutput();
    await write(output);
    return output.bytes();
  };
  const WAYS = {
    create: (cwd, map) => created("f", { cwd, map, ...options }),
    "pack's own": async (cwd, map) => pack(await openTree("f", { cwd }), { map, ...options }),
    "a tree's": async (cwd, map) => pack(await openTree("f", { cwd, map }), { map() {}, ...options }),
    convert: (cwd, map) => into(async (output) => convert(await created("f", { cwd }), output, { map, ...options })),
    addAll: (cwd, map) =>
      into(async (output) => {
        const archive = await createArchive(output, options);
        await archive.addAll(await openTree("f", { cwd }), { map });
        await archive.close();
      }),
  };

  test.each(Object.keys(WAYS))("map has the last word: %s", async (way) => {
    const cwd = scratch({ f: "" });
    if (process.getuid() === 0) fs.chownSync(`${cwd}/f`, 1000, 1000);
    fs.utimesSync(`${cwd}/f`, 1e9, 1e9);
    const { uid } = fs.statSync(`${cwd}/f`);
    const stored = async (map) => (await entriesOf(await WAYS[way](cwd, map)))[0];
    // These are the file's own values too, and must be kept all the same.
    const set = { uid, mtime: new Date(1e12) };
    expect(await stored((entry) => ({ ...entry, ...set }))).toMatchObject({ ...set, gid: 0 });
    expect(await stored((entry) => entry.mtime > FIXED && { ...entry })).toMatchObject({ uid: 0, mtime: FIXED });
  });

  test("archiveSize counts what map sets", async () => {
    const settings = { ...options, map: (entry) => ({ ...entry, uname: "n".repeat(600) }) };
    expect(await archiveSize({ a: "" }, settings)).toBe((await pack({ a: "" }, settings)).length);
    expect(await entriesOf(await pack({ a: "" }, settings))).toMatchObject([{ uname: "n".repeat(600) }]);
  });
});
