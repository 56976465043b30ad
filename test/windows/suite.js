// Runs on Node for Windows in a project that has installed the package, with an empty drive R: to work on.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { append, convert, create, diff, extract, openTree, pack, unpack, update } from "raft-archive";

const RAFT = fileURLToPath(new URL("node_modules/raft-archive/dist/raft.js", import.meta.url));
const TREE = { "d/a.txt": "one", "d/sub/b.txt": "two" };

/** Makes a new directory with these files, and enters it. */
function enter(files = TREE) {
  process.chdir(fs.mkdtempSync("R:\\case-"));
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(name), { recursive: true });
    fs.writeFileSync(name, content);
  }
}

/** Through files, as Wine's pipes are not Windows'. */
function raft(...args) {
  const stdio = ["R:\\in", "R:\\out", "R:\\err"].map((name) => fs.openSync(name, "w+"));
  const { status } = spawnSync(process.execPath, [RAFT, ...args], { stdio });
  for (const fd of stdio) fs.closeSync(fd);
  return { status, out: read("R:\\out"), err: read("R:\\err") };
}

function succeed(...args) {
  const { status, out, err } = raft(...args);
  assert.deepEqual([status, err], [0, ""]);
  return out;
}

const read = (name) => fs.readFileSync(name, "utf8");
const textsOf = async (archive) =>
  Object.fromEntries([...(await unpack(archive))].map(([name, bytes]) => [name, Buffer.from(bytes).toString()]));

async function entriesOf(paths, options) {
  const entries = [];
  for await (const entry of await openTree(paths, options)) entries.push(entry);
  return entries;
}

const filesOf = async (paths, options) =>
  (await entriesOf(paths, options)).filter(({ type }) => type === "file").map((entry) => entry.path);

test("a tree goes through create, convert and extract", async () => {
  assert.equal(process.platform, "win32");
  const files = { ...TREE, "d/日本 é.txt": "three", "d/large": "0123456789".repeat(300_000) };
  enter(files);
  await create("0.zip", "d");
  const chain = ["0.zip", "1.tar.gz", "2.7z", "3.tar.zst", "4.raft.gz"];
  for (let n = 1; n < chain.length; n++) await convert(chain[n - 1], chain[n]);
  await extract(chain.at(-1), "out\\deep");
  for (const [name, content] of Object.entries(files)) assert.equal(read(`out/deep/${name}`), content);
});

test("the command does the same, and lists", () => {
  enter({ ...TREE, "d/é": "" });
  succeed("create", "a.zip", "d\\");
  succeed("convert", "a.zip", "a.tgz");
  succeed("extract", "a.tgz", "-C", "out");
  assert.equal(succeed("list", "a.tgz", "--exclude", "d\\sub"), "d/\nd/a.txt\nd/é\n");
  assert.equal(read("out\\d\\sub\\b.txt"), "two");
});

test("modes are those that Unix expects, and no owner is invented", async () => {
  enter();
  fs.chmodSync("d/sub/b.txt", 0o444);
  await create("R:\\for-unix.tar", "d");
  await create("R:\\for-unix.zip", "d");
  const entries = await entriesOf("d");
  assert.deepEqual(
    entries.map(({ mode, uid, gid, uname }) => [mode, uid ?? gid ?? uname]),
    [0o755, 0o644, 0o755, 0o444].map((mode) => [mode, undefined]),
  );
});

test("times and hard links come back", async () => {
  enter();
  fs.linkSync("d/a.txt", "d/twin");
  fs.utimesSync("d/a.txt", 1e9, 1e9);
  await create("a.tar", "d");
  assert.deepEqual((await extract("a.tar", "out")).losses, {});
  const { mtimeMs, nlink } = fs.statSync("out/d/twin");
  assert.deepEqual([mtimeMs, nlink], [1e12, 2]);
});

test("diff tells two archives apart, and an archive from a directory", async () => {
  enter({ ...TREE, "b.zip": await pack({ ...TREE, "d/a.txt": "other" }, { format: "zip" }) });
  await create("a.zip", "d");
  assert.deepEqual(await diff("a.zip", "b.zip"), [{ path: "d/a.txt", kind: "content" }]);
  assert.deepEqual(await diff("a.zip", ".", { exclude: "*.zip" }), []);
  assert.equal(raft("diff", "a.zip", "b.zip").status, 1);
});

test("append and update change an archive, and leave nothing beside it", async () => {
  enter();
  await create("a.tar", "d\\a.txt");
  await append("a.tar", "d\\sub");
  assert.deepEqual(await textsOf("a.tar"), TREE);
  await update("a.tar", { add: { c: "three" }, exclude: "d\\sub" });
  succeed("append", "a.tar", "-C", "d\\sub", "b.txt");
  assert.deepEqual(await textsOf("a.tar"), { "d/a.txt": "one", c: "three", "b.txt": "two" });
  assert.deepEqual(fs.readdirSync("."), ["a.tar", "d"]);
});

test("overwriting takes asking, and then also replaces what is read-only", async () => {
  enter({ ...TREE, "a.zip": "old", "out/d/a.txt": "old" });
  for (const name of ["a.zip", "out/d/a.txt"]) fs.chmodSync(name, 0o444);
  await assert.rejects(create("a.zip", "d"), /already exists/);
  await create("a.zip", "d", { overwrite: true });
  await assert.rejects(extract("a.zip", "out"), /already exists/);
  succeed("extract", "a.zip", "-C", "out", "--overwrite");
  assert.deepEqual([read("out/d/a.txt"), fs.readdirSync("out/d")], ["one", ["a.txt", "sub"]]);
});

test("a file that another program holds is left whole, with an error", async () => {
  enter({ a: "old" });
  const EXCLUSIVE = 0x10000000;
  const archive = await pack({ a: "new", b: "" }, { format: "tar" });
  const held = fs.openSync("a", fs.constants.O_RDONLY | EXCLUSIVE);
  await assert.rejects(extract(archive, ".", { overwrite: true }), { code: "io", entry: "a" });
  fs.closeSync(held);
  assert.deepEqual([read("a"), fs.readdirSync(".")], ["old", ["a", "b"]]);
});

test("a backslash separates, in patterns and operands", async () => {
  enter();
  assert.deepEqual(await filesOf("d", { exclude: "d\\sub" }), ["d/a.txt"]);
  assert.deepEqual(await filesOf(".\\d\\sub\\", { include: "d\\sub\\*.txt" }), ["d/sub/b.txt"]);
  assert.deepEqual(await filesOf("R:d\\a.txt"), ["d/a.txt"]);
  assert.deepEqual(await filesOf(path.resolve("d/a.txt")), [`${path.basename(process.cwd())}/d/a.txt`]);
  await extract(await pack(TREE, { format: "zip" }), "out", { include: "d\\sub" });
  assert.deepEqual(fs.readdirSync("out/d"), ["sub"]);
});

test("wildcards in operands are expanded", async () => {
  enter({ ...TREE, "[1].TXT": "", "b.txt": "", "c.md": "" });
  assert.deepEqual(await filesOf("*.txt"), ["[1].TXT", "b.txt"]);
  assert.deepEqual(await filesOf(["[1].*", "?\\s*\\b.txt"]), ["[1].TXT", "d/sub/b.txt"]);
  await assert.rejects(openTree("*.none"), /"\*\.none": no such file/);
  succeed("create", "a.zip", "-C", "d", "*.txt");
  assert.deepEqual(await textsOf("a.zip"), { "a.txt": "one" });
});

test("ignore files are honoured", async () => {
  enter({ ...TREE, ".gitignore": "/d/sub/b.*\r\n" });
  assert.deepEqual(await filesOf("d", { ignoreFiles: ".gitignore" }), ["d/a.txt"]);
});

test("names that Windows forbids or takes for one are reported, and the rest is extracted", async () => {
  enter({});
  const forbidden = ["con", "d/NUL.txt", "a:stream", "dot.", "what?", "..\\up", "C:\\x"];
  const names = ["readme", ...forbidden, "README", "last"];
  const archive = await pack(
    names.map((name) => ({ path: name, content: name })),
    { format: "tar" },
  );
  const errors = [];
  await extract(archive, "out", { overwrite: true, onError: ({ entry, code }) => errors.push(`${entry} ${code}`) });
  assert.deepEqual(errors, [...forbidden.map((name) => `${name} unsafe-path`), "README io"]);
  assert.deepEqual(
    [fs.readdirSync("."), fs.readdirSync("out"), read("out/readme")],
    [["out"], ["last", "readme"], "readme"],
  );
});

test("a drive's root is a destination like any other", async () => {
  await extract(await pack({ "top/a": "one" }, { format: "tar" }), "R:\\");
  assert.equal(read("R:\\top\\a"), "one");
});

test("many files are made on two threads", async () => {
  enter({});
  const files = Object.fromEntries(Array.from({ length: 900 }, (_, n) => [`${n % 9}/${n}`, `${n}`]));
  await extract(await pack(files, { format: "zip" }), "out", { threads: 2 });
  assert.deepEqual(await diff(await pack(files, { format: "tar" }), "out"), []);
});

test("raft tar packs and unpacks", () => {
  enter({ ...TREE, "out/kept": "" });
  succeed("tar", "-czf", "a.tgz", "--exclude", "d\\sub", "d");
  succeed("tar", "-xf", "a.tgz", "-C", "out");
  assert.deepEqual(fs.readdirSync("out/d"), ["a.txt"]);
});
