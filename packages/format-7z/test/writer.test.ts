import fs from "node:fs";
import fc from "fast-check";
import {
  attempt,
  createArchive,
  failureOf,
  fromUnixTime,
  inChunks,
  join,
  MemoryOutput,
  pack,
  prose,
  run,
  sameBytes,
  scratch,
  snapshot,
  testWith,
  texts,
  unpack,
  update,
} from "testkit";
import { expect, test } from "vitest";

const mtime = new Date("2020-02-03T04:05:06Z");
const text = prose(20_000);
const ENTRIES = [
  { path: "d", type: "directory", mode: 0o750, mtime },
  { path: "d/run", content: text, mode: 0o755, mtime },
  { path: "empty", content: "", mode: 0o444, mtime },
  { path: "link", type: "symlink", linkTarget: "d/run", mtime },
  { path: "ü😀", content: "x", mode: 0o600 },
];

for (const level of [0, 1, undefined]) {
  testWith("7z", "bsdtar")(`7-Zip and bsdtar extract what is written at level ${level}`, async () => {
    const expected = scratch({ "d/run": text, empty: "", link: { link: "d/run" }, "ü😀": "x" });
    for (const { path, mode } of ENTRIES) if (mode) fs.chmodSync(`${expected}/${path}`, mode);
    const archive = await pack(ENTRIES, { format: "7z", level });
    expect(archive.length < text.length / 2).toBe(level !== 0);
    const cwd = scratch({ "a.7z": archive, bsdtar: null });
    expect(run("7z", ["x", "-o7z", "a.7z"], { cwd }).text).not.toMatch(/warning/i);
    run("bsdtar", ["-xpf", "a.7z", "-C", "bsdtar"], { cwd });
    for (const tool of ["7z", "bsdtar"]) {
      expect(snapshot(`${cwd}/${tool}`, ["mode"])).toEqual(snapshot(expected, ["mode"]));
      expect(fs.statSync(`${cwd}/${tool}/d/run`).mtime).toEqual(mtime);
    }
  });
}

testWith("7z", "bsdtar")("archives with no entries, no content or one file are accepted", async () => {
  for (const entries of [[], [ENTRIES[0], ENTRIES[2]], [ENTRIES[4]]]) {
    const cwd = scratch({ "a.7z": await pack(entries, { format: "7z" }) });
    run("7z", ["t", "a.7z"], { cwd });
    expect(run("bsdtar", ["-tf", "a.7z"], { cwd }).text.split("\n")).toHaveLength(entries.length + 1);
  }
});

test("names, times and contents survive", async () => {
  const character = fc.constantFrom("a", "\\", " ", "\n", "é", "😀", "\ufeff", "\uef80", "\udcff", "\udce9");
  const time = fc.tuple(fc.integer(), fc.nat(9_999_999)).map(([seconds, ticks]) => fromUnixTime(seconds, ticks * 100));
  const entry = fc.record(
    {
      path: fc.string({ unit: character, minLength: 1 }),
      content: fc.uint8Array({ maxLength: 300, size: "max" }),
      mode: fc.nat(0o7777),
      mtime: time,
      atime: time,
      birthtime: time,
    },
    { requiredKeys: ["path", "content"] },
  );
  await fc.assert(
    fc.asyncProperty(fc.uniqueArray(entry, { selector: ({ path }) => path }), fc.nat(1), async (entries, level) => {
      expect(await unpack(await pack(entries, { format: "7z", level }))).toMatchObject(entries);
    }),
  );
});

test("the bytes depend neither on chunking nor on a known size", async () => {
  const write = (content) => pack([{ path: "a", content }], { format: "7z", level: 1 });
  expect(sameBytes(await write(inChunks(text, [777])), await write(text))).toBe(true);
});

test("a time before 1601 is reported as lost", async () => {
  const archive = await createArchive(new MemoryOutput(), { format: "7z" });
  await archive.add({ path: "a", mtime: new Date("1500-01-01Z") }, "x");
  expect((await archive.close()).losses).toEqual({ mtime: 1 });
});

test("a level that does not exist is refused", async () => {
  expect((await failureOf(pack([], { format: "7z", level: 10 }))).message).toBe("7z has levels 0 to 9, not 10");
});

const codesTo = (codes) => ({ onWarning: ({ code }) => codes.push(code) });

test("names are relative, and of a name that comes twice the later wins", async () => {
  const entries = [
    { path: "./" },
    { path: "./a", content: text },
    { path: "/b", content: "b" },
    { path: "d/" },
    { path: "a", content: "later" },
    { path: "d/" },
  ];
  for (const options of [{ level: 0 }, { level: 1, password: "pw" }]) {
    const codes = [];
    const archive = await pack(entries, { format: "7z", ...options, ...codesTo(codes) });
    const read = await unpack(archive, { password: options.password });
    expect(read.map(({ path, content = [] }) => `${path} ${Buffer.from(content)}`)).toEqual(["b b", "a later", "d "]);
    expect([codes, archive.length < 1000]).toEqual([["duplicate-name"], true]);
  }
  expect(await texts(await pack([{ path: "a", content: "x" }, { path: "a" }], { format: "7z" }))).toEqual({ a: "" });
});

testWith("7z")("7-Zip opens what is encrypted, and shows nothing to a wrong password", async () => {
  const password = "pä😀ß";
  for (const [entries, level] of [
    [ENTRIES, 0],
    [ENTRIES, 1],
    [[ENTRIES[0]], 1],
    [[], 1],
  ]) {
    const archive = await pack(entries, { format: "7z", level, password });
    const cwd = scratch({ "a.7z": archive });
    expect(run("7z", ["x", "-so", `-p${password}`, "a.7z", "d/run"], { cwd }).stdout).toEqual(
      entries === ENTRIES ? text : join(),
    );
    expect(attempt("7z", ["l", "-pwrong", "a.7z"], { cwd }).status).toBe(2);
    expect(Buffer.from(archive).includes(text.subarray(0, 16))).toBe(false);
  }
});

test("salts are random, also in a reproducible archive", async () => {
  const write = () => pack([ENTRIES[4]], { format: "7z", password: "pw", reproducible: true });
  const [first, second] = [await write(), await write()];
  expect(first.subarray(32, 48)).not.toEqual(second.subarray(32, 48));
  expect((await failureOf(unpack(first, { password: "no" }))).code).toBe("password");
});

testWith("7z")("an edited archive stays encrypted, and a self-extractor's program is reported", async () => {
  const cwd = scratch({ old: "old" });
  run("7z", ["a", "-ppw", "a.7z", "old"], { cwd });
  const file = `${cwd}/a.7z`;
  fs.writeFileSync(file, join("MZ", new Uint8Array(510), fs.readFileSync(file)));
  expect((await failureOf(update(file, { exclude: ["old"] }))).code).toBe("password");
  const codes = [];
  await update(file, { add: { new: "new" }, password: "pw", ...codesTo(codes) });
  expect(codes).toEqual(["loss"]);
  expect(await texts(file, { password: "pw" })).toEqual({ old: "old", new: "new" });
  expect((await failureOf(unpack(file))).code).toBe("password");
});
