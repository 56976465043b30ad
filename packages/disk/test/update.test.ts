import fs from "node:fs";
import path from "node:path";
import {
  failureOf,
  flipped,
  join,
  noise,
  openArchive,
  openTree,
  pack,
  registry,
  run,
  scratch,
  testWith,
  textOf,
  texts,
  unpack,
  update,
} from "testkit";
import { expect, test } from "vitest";

const FILES = ["a", "b", "c"].map((path) => ({ path, content: `old ${path}` }));

async function archiveOf(entries, options) {
  return `${scratch({ archive: await pack(entries, options) })}/archive`;
}

async function kindOf(file) {
  const reader = await openArchive(file);
  await reader.close();
  return [reader.format, ...reader.filters];
}

const editable = registry.formats.filter(({ name, loadWriter }) => loadWriter && !/^(raw|shar|mtree)/.test(name));

test.each([...editable.map(({ name }) => name), "tar.xz", "raft.gz"])("edits %s", async (format) => {
  const file = await archiveOf(FILES, { format });
  const [kind, head] = [await kindOf(file), fs.readFileSync(file).subarray(0, 2)];
  fs.chmodSync(file, 0o640);
  const map = (entry) => (entry.path === "c" ? { ...entry, path: "d" } : undefined);
  await update(file, { add: { e: "added", b: "new" }, exclude: "a", map });
  expect(Object.entries(await texts(file))).toEqual(Object.entries({ b: "new", d: "old c", e: "added" }));
  expect([await kindOf(file), fs.statSync(file).mode & 0o777]).toEqual([kind, 0o640]);
  if (!/tar|pax|v7|gnu/.test(format)) expect(fs.readFileSync(file).subarray(0, 2)).toEqual(head);
  expect(fs.readdirSync(path.dirname(file))).toEqual(["archive"]);
});

test("a replaced file keeps its mode and its spelling, and its hard link keeps the old content", async () => {
  const entries = [
    { path: "./run", mode: 0o755, content: "old" },
    { path: "./twin", type: "hardlink", linkTarget: "./run" },
  ];
  const file = await archiveOf(entries, { format: "tar" });
  await update(file, { add: { run: "new" } });
  const found = (await unpack(file)).map(({ path, mode, content }) => [path, mode, textOf(content)]);
  expect(found).toEqual([
    ["./run", 0o755, "new"],
    ["./twin", 0o755, "old"],
  ]);
});

test.each(["auto", "all", "none"])("a raft with metadata %s comes back the same", async (metadata) => {
  const file = await archiveOf([{ path: "a", mode: 0o750, mtime: new Date(1e12), content: "x" }], {
    format: "raft",
    metadata,
  });
  const before = fs.readFileSync(file, "utf8");
  await update(file, {});
  expect(fs.readFileSync(file, "utf8")).toBe(before);
});

test.each([
  ["zip", "aes"],
  ["zip", "zipcrypto"],
  ["7z", "aes"],
])("an encrypted %s (%s) stays so", async (format, method) => {
  const file = await archiveOf(FILES, { format, encrypt: { password: "secret", method } });
  const before = fs.readFileSync(file);
  for (const password of [undefined, "wrong"]) {
    expect(await failureOf(update(file, { add: { z: "added" }, password }))).toMatchObject({ code: "password" });
  }
  expect(fs.readFileSync(file)).toEqual(before);
  await update(file, { add: { z: "added" }, exclude: ["a", "b", "c"], password: "secret" });
  expect(await failureOf(texts(file))).toMatchObject({ code: "password" });
  expect(await texts(file, { password: "secret" })).toEqual({ z: "added" });
});

const LARGE = [{ path: "a", content: noise(5000) }];
const withoutSecondHeader = (zip) => flipped(zip, Buffer.from(zip).indexOf("PK\x03\x04", 1));

test.each([
  ["damage", async () => flipped(await pack(LARGE, { format: "tgz" }), 2000), {}, /checksum|CRC/i],
  ["a lost zip header", async () => withoutSecondHeader(await pack(FILES, { format: "zip" })), {}, /no local header/],
  ["data behind a filter's end", async () => join(await pack(FILES, { format: "tgz" }), "more"), {}, /losing data/],
  ["a cut", async () => (await pack(LARGE, { format: "tgz" })).subarray(0, -4), {}, /truncated/],
  ["failing content", () => pack(FILES, { format: "zip" }), { b: () => Promise.reject(new Error("gone")) }, /gone/],
  ["a file under a file", () => pack(FILES, { format: "tar" }), { "b/x": "" }, /both a file and a directory/],
  [
    "a second archive behind",
    async () => join(await pack(FILES, { format: "tar" }), await pack(LARGE, { format: "tar" })),
    {},
    /--ignore-zeros/,
  ],
])("%s leaves the old archive", async (_, make, add, message) => {
  const bytes = await make();
  const directory = scratch({ archive: bytes });
  expect((await failureOf(update(`${directory}/archive`, { add }))).message).toMatch(message);
  expect(Buffer.compare(fs.readFileSync(`${directory}/archive`), bytes)).toBe(0);
  expect(fs.readdirSync(directory)).toEqual(["archive"]);
});

test("of two updates at once, one is refused and neither is lost in silence", async () => {
  const file = await archiveOf(FILES, { format: "tar" });
  const outcomes = await Promise.allSettled([update(file, { add: { x: "" } }), update(file, { add: { y: "" } })]);
  expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "rejected"]);
  expect(Object.keys(await texts(file))).toEqual(["a", "b", "c", "x"]);
});

testWith("7z")("volumes are refused", async () => {
  const cwd = scratch({ a: noise(3000) });
  run("7z", ["a", "-v1k", "set.7z", "a"], { cwd });
  expect((await failureOf(update(`${cwd}/set.7z.001`, {}))).message).toMatch(/volumes/);
});

test("a tree that holds the archive does not add it to itself", async () => {
  const file = await archiveOf(FILES, { format: "zip" });
  await update(file, { add: await openTree(".", { cwd: path.dirname(file) }) });
  expect((await unpack(file)).map((entry) => entry.path)).toEqual(["a", "b", "c"]);
});

test.runIf(process.getuid?.() === 0)("the file keeps its owner and group", async () => {
  const file = await archiveOf(FILES, { format: "tar" });
  fs.chownSync(file, 12, 34);
  await update(file, { exclude: "a" });
  expect(fs.statSync(file)).toMatchObject({ uid: 12, gid: 34 });
});

test("an unknown option has no effect, as its warning says", async () => {
  const file = await archiveOf(FILES, { format: "tar" });
  await update(file, { remove: ["a"], onWarning() {} });
  expect(await unpack(file)).toHaveLength(3);
});
