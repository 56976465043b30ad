// Folders, several archives, archives inside archives, totals, grouped errors and help.
import fs from "node:fs";
import { createArchive, MemoryOutput, openTree } from "@raft-archive/all";
import { flipped, noise, pack, raft, run, scratch, snapshot, testWith } from "testkit";
import { describe, expect, test } from "vitest";
import { command, serve } from "../../http/test/server.ts";
import { COMMANDS } from "../src/commands/index.ts";

const files = (...paths) => paths.map((path) => (typeof path === "string" ? { path, content: path } : path));
const tar = (...paths) => pack(files(...paths), { format: "tar" });
const zip = (...paths) => pack(files(...paths), { format: "zip" });
const tgz = (...paths) => pack(files(...paths), { format: "tgz" });
const filesIn = (root) =>
  Object.entries(snapshot(root))
    .flatMap(([path, kind]) => (kind === "directory" ? [] : path))
    .sort();

describe("extract --folder", () => {
  test.each([
    ["site-1.0.tar.gz", ["./a", "b/c"], [], ["site-1.0/a", "site-1.0/b/c"]],
    ["tidy.tgz", [{ path: "./" }, "./top/a", "/top/b"], [], ["top/a", "top/b"]],
    ["picked.tgz", ["top/a", "other"], ["top"], ["top/a"]],
    ["stripped.tgz", ["top/a", "top/b"], ["--strip-components=1"], ["stripped/a", "stripped/b"]],
    ["blob", ["a", "b"], [], ["blob.d/a", "blob.d/b"]],
    ["...tgz", ["a", "b"], [], ["...tgz.d/a", "...tgz.d/b"]],
  ])("%s", async (name, paths, more, expected) => {
    const cwd = scratch({ [name]: await tgz(...paths) });
    expect(raft(["extract", name, "--folder", "-C", "o", ...more], { cwd }).status).toBe(0);
    expect(filesIn(`${cwd}/o`)).toEqual(expected);
  });

  test("a link that an earlier archive left is not taken for the folder", async () => {
    const cwd = scratch({
      "a.tar": await tar({ path: "b", linkTarget: "../away" }),
      "b.tar": await tar("x", "y"),
      away: null,
    });
    expect(raft(["extract", "--each", "a.tar", "b.tar", "--folder", "-C", "o"], { cwd }).status).toBe(1);
    expect(filesIn(`${cwd}/away`)).toEqual([]);
  });
});

test("--each names the archive, and goes on past one that fails", async () => {
  const cwd = scratch({ bad: "junk", good: await zip("f") });
  const failure = expect.stringMatching(/^raft: error: bad: not a recognised/);
  expect(raft(["list", "--each", "bad", "good"], { cwd })).toMatchObject({
    status: 1,
    text: "good!/f\n",
    stderr: failure,
  });
  expect(JSON.parse(raft(["list", "--each", "good", "--json"], { cwd }).text)).toMatchObject({
    archive: "good",
    path: "f",
  });
  expect(raft(["test", "--each", "bad", "good"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("good: OK"),
  });
});

describe("an archive inside another", () => {
  test("is read to any depth, the later of two and through a hard link", async () => {
    const middle = await tgz(
      { path: "wow!/in.zip", content: await zip("old") },
      { path: "./wow!/in.zip", content: await zip("new") },
      { path: "twin", type: "hardlink", linkTarget: "wow!/in.zip" },
    );
    const cwd = scratch({ "a!/out.zip": await zip({ path: "mid.tgz", content: middle }) });
    for (const last of ["wow!/in.zip", "twin"]) {
      expect(raft(["cat", `a!/out.zip!/mid.tgz!/${last}`], { cwd })).toMatchObject({ status: 0, text: "new" });
    }
    expect(raft(["list", "a!/out.zip!/none"], { cwd }).stderr).toContain('"a!/out.zip" holds no "none"');
  });

  test("gives way to a real file of that name", async () => {
    const cwd = scratch({ a: await zip({ path: "b", content: await tar("inner") }), "a!/b": await tar("real") });
    expect(raft(["list", "a!/b"], { cwd }).text).toBe("real\n");
  });

  test("is found behind a URL, also after a query that the server ignores", async () => {
    const outer = await zip({ path: "b", content: await tar("inner") });
    const { url } = await serve(outer, (n) => (n === 1 ? { status: 404 } : {}));
    for (const rest of ["!/b", "?token=1!/b"]) expect((await command(["list", url + rest])).out).toBe("inner\n");
  });

  test("is not used if it is damaged", async () => {
    const outer = await pack([{ path: "b", content: await tar({ path: "f", content: noise(2000) }) }], {
      format: "zip",
      level: 0,
    });
    const result = raft(["cat", "a!/b"], { cwd: scratch({ a: flipped(outer, 1500) }) });
    expect(result).toMatchObject({ status: 1, text: "", stderr: expect.stringContaining("checksum") });
  });

  test.each([
    [["--max-entries"], "3", "4"],
    [["--max-total-size"], "100000", "110000"],
    [["--max-filters"], "2", "3"],
    [["--max-expansion-floor=1K", "--max-expansion"], "150", "1000"],
  ])("counts towards %s with its parent", async (flags, tight, enough) => {
    const inner = await pack(files("x", { path: "zeros", content: new Uint8Array(99_990) }), {
      format: "tgz",
      level: 1,
    });
    const cwd = scratch({ a: await tgz("y", { path: "b", content: inner }) });
    expect(raft(["test", "a!/b", ...flags, enough], { cwd }).status).toBe(0);
    expect(raft(["test", "a!/b", ...flags, tight], { cwd }).stderr).toContain(`over the limit of ${tight} `);
  });
});

testWith(
  "zip",
  "unzip",
  "gzip",
)("list --totals has unzip's sums, and counts a size that nothing states", () => {
  const cwd = scratch({ a: "a".repeat(5000), b: noise(300), c: "c" });
  run("zip", ["x.zip", "a", "b", "c"], { cwd });
  run("gzip", ["a"], { cwd });
  const totals = (...args) =>
    JSON.parse(
      raft(["list", "--totals", "--json", ...args], { cwd })
        .text.trim()
        .split("\n")
        .at(-1),
    ).totals;
  const [size, packedSize] = run("unzip", ["-v", "x.zip", "a", "b"], { cwd })
    .text.trim()
    .split("\n")
    .at(-1)
    .match(/\d+/g)
    .map(Number);
  expect(totals("x.zip", "a", "b")).toMatchObject({ entries: 2, size, packedSize });
  expect(totals("a.gz")).toMatchObject({ entries: 1, size: 5000, packedSize: fs.statSync(`${cwd}/a.gz`).size });
  expect(raft(["list", "x.zip", "c", "--totals"], { cwd }).text).toBe("c\n1 entry, 1 B, packed 1 B (100.0%)\n");
});

test("like errors are counted, another kind still shows, and --json gives each", async () => {
  const names = Array.from({ length: 40 }, (_, i) => `f${i}`);
  const cwd = scratch({ a: await tar(...names, "../up"), ...Object.fromEntries(names.map((name) => [name, ""])) });
  const { status, stderr } = raft(["extract", "a"], { cwd });
  expect([status, stderr.match(/already exists/g).length, stderr.match(/hint/g).length]).toEqual([1, 6, 1]);
  expect(stderr).toMatch(/\.\.\/up: refused.*\nraft: error: and 35 more entries: "…" already exists\n$/);
  const each = raft(["extract", "a", "--json"], { cwd }).stderr.trim().split("\n");
  expect(each.map((line) => JSON.parse(line).entry)).toEqual([...names, "../up"]);
});

test("packing from a disk says nothing of times", () => {
  const cwd = scratch({ "d/f": "x", g: "y" });
  for (const name of ["d/f", "g"]) fs.utimesSync(`${cwd}/${name}`, 1e9 + 1.5, 1e9 + 1.5);
  for (const archive of ["a.zip", "a.tar", "a.cpio", "a.7z", "a.iso", "a.raft"]) {
    const said = [raft(["create", archive, "d"], { cwd }), raft(["update", archive, "g"], { cwd })];
    expect([archive, ...said.map(({ stderr }) => stderr)]).toEqual([archive, "", ""]);
  }
}, 60_000);

test("nor does a tree among other entries, whose own losses are still told", async () => {
  const said = [];
  const cwd = scratch({ f: "x" });
  fs.utimesSync(`${cwd}/f`, 1e9 + 1.5, 1e9 + 1.5);
  const archive = await createArchive(new MemoryOutput(), {
    format: "zip",
    onWarning: ({ message }) => said.push(message),
  });
  await archive.addAll(await openTree("f", { cwd }));
  await archive.add({ path: "own", uname: "root" }, "");
  await archive.close();
  expect(said).toEqual(["not kept in zip: owner names (1)"]);
});

test.each(["", ...Object.keys(COMMANDS)])("raft %s --help fits a screen", (name) => {
  const lines = raft([name, "--help"].filter(Boolean)).text.trimEnd().split("\n");
  expect(lines.length).toBeLessThanOrEqual(24);
  expect(lines.filter(({ length }) => length > 80)).toEqual([]);
});
