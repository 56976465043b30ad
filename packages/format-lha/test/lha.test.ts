import fs from "node:fs";
import { crc16 } from "@raft-archive/codecs/checksums/crc16";
import fc from "fast-check";
import {
  bytesOf,
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  openArchive,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  textOf,
  texts,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";
import { archive, bitsOf, member, u16, u32, u64 } from "./build.ts";

const LEVELS = [0, 1, 2, 3];
const first = async (bytes, options) => (await unpack(archive(bytes), options))[0];
const utf16 = (text) => Buffer.from(text, "utf16le");

async function warningsOf(input) {
  const warnings = [];
  await unpack(input, { onWarning: ({ code }) => warnings.push(code) });
  return warnings;
}

function jlha(flags, files) {
  const cwd = scratch(files);
  run("jlha", [flags, "a.lzh", ...new Set(Object.keys(files).map((path) => path.split("/")[0]))], { cwd });
  return new Uint8Array(fs.readFileSync(`${cwd}/a.lzh`));
}

test("the CRC has its published check value", () => {
  expect(crc16(bytesOf("6789"), crc16(bytesOf("12345")))).toBe(0xbb3d);
});

for (const [flags, method] of Object.entries({ c0: "lh5", c1o6: "lh6", c2o7: "lh7", c1z: "lh0" })) {
  testWith("jlha")(`what jlha ${flags} writes is read from a file and a pipe`, async () => {
    const far = join(noise(5000), prose(50_000), noise(5000));
    const files = { "dir/text": prose(300_000), "dir/deep/far": far, same: "a".repeat(999), empty: "" };
    const bytes = jlha(flags, files);
    expect(textOf(bytes)).toContain(`-${method}-`);
    for (const input of [bytes, inChunks(bytes, [1, 999])]) {
      const read = (await unpack(input)).filter(({ type }) => type === "file");
      expect(read.map(({ path }) => path).sort()).toEqual(Object.keys(files).sort());
      for (const { path, content } of read) expect(sameBytes(content, join(files[path]))).toBe(true);
    }
  });
}

testWith("jlha")("compressed data that is cut is truncated, and any that is damaged fails its entry", async () => {
  const content = prose(300);
  const bytes = jlha("c0", { a: content });
  for (let at = bytes[0] + 2; at < bytes.length - 2; at++) {
    expect((await failureOf(unpack(at % 2 ? bytes.subarray(0, at) : inChunks(bytes.subarray(0, at), [99])))).code).toBe(
      "truncated",
    );
    const result = await unpack(flipped(bytes, at, 1 << (at % 8))).catch((error) => error);
    if (result instanceof Error)
      expect(result).toMatchObject({ entry: "a", code: expect.toBeOneOf(["corrupt", "checksum"]) });
    else expect(result[0].content).toEqual(content);
  }
});

describe("blocks whose tables have one symbol each", () => {
  const block = (count, symbol) => [
    [16, count],
    [5, 0],
    [5, 0],
    [9, 0],
    [9, symbol],
    [4, 0],
    [4, 0],
  ];
  const read = (content, ...blocks) =>
    first(member(2, "a", content, { method: "lh4", data: bitsOf(...blocks.flat()) }));

  test("a match may use the spaces before the start", async () => {
    expect(textOf((await read("   aa", block(1, 256), block(2, 97))).content)).toBe("   aa");
  });

  test("a count of zero stands for 65,536", async () => {
    expect((await read("a".repeat(65_536), block(0, 97))).content).toHaveLength(65_536);
  });

  test("too much output, too little, and a symbol that does not exist are corrupt", async () => {
    for (const blocks of [[block(1, 257)], [block(2, 97)], [block(3, 510)]]) {
      expect((await failureOf(read("aaa", ...blocks))).code).toBe("corrupt");
    }
  });
});

describe.each(LEVELS)("level %i", (level) => {
  const sample = archive(member(level, "a", "one"), member(level, "b", "two", { method: level === 0 ? "lz4" : "lh0" }));

  testWith("bsdtar")("bsdtar agrees on a built sample", async () => {
    expect(await texts(inChunks(sample))).toEqual({ a: "one", b: "two" });
    expect(run("bsdtar", ["-xOf", "-"], { input: sample }).text).toBe("onetwo");
  });

  test("the time is local below level 2, and UTC from there on", async () => {
    const expected = level < 2 ? new Date(2020, 0, 1, 12) : new Date("2020-01-01T12:00Z");
    expect((await unpack(sample))[0].mtime).toEqual(expected);
  });

  test("a cut is truncation, or between entries a warning", async () => {
    const boundaries = [(sample.length - 1) / 2, sample.length - 1];
    for (let length = 7; length < sample.length; length++) {
      const cut = sample.subarray(0, length);
      if (boundaries.includes(length)) expect(await warningsOf(cut)).toEqual(["missing-end"]);
      else expect((await failureOf(unpack(cut))).code).toBe("truncated");
    }
  });

  test("every byte of an entry is checked", async () => {
    const start = (sample.length - 1) / 2;
    for (let at = start; at < sample.length - 1; at++) {
      // Except the one that says that the header has a CRC, which is optional.
      if (at - start === [undefined, 28, 26, 32][level]) continue;
      const { code } = await failureOf(unpack(flipped(sample, at, 1)));
      expect(code).toBeOneOf(["checksum", "corrupt", "truncated", "limit"]);
    }
  });

  test("a self-extractor is read past the method names in its program", async () => {
    const program = join("MZ", noise(900), "-lh0-\0-lh5-", new Uint8Array(40), noise(900));
    expect(await texts(inChunks(join(program, sample), [100]))).toEqual({ a: "one", b: "two" });
    if (level === 3) return;
    // A damaged first header must not pass for a part of the program.
    expect((await failureOf(unpack(join(program, flipped(sample, 15))))).code).toBe("checksum");
  });
});

test("any entries of any levels are read in any chunks", () => {
  const entries = fc.array(fc.tuple(fc.constantFrom(...LEVELS), fc.uint8Array()), { minLength: 1 });
  return fc.assert(
    fc.asyncProperty(entries, fc.nat(50), async (members, size) => {
      const bytes = archive(...members.map(([level, content], i) => member(level, `${i}`, content)));
      const read = await unpack(inChunks(bytes, [size + 1]));
      expect(read.map(({ content }) => content)).toEqual(members.map(([, content]) => content));
    }),
  );
});

test("Unix modes, owners and times are read from extensions, and from the tail of level 0", async () => {
  const expected = { mode: 0o4750, uid: 1000, gid: 20, mtime: new Date(86_400_000) };
  const extensions = { 80: u16(0o104750), 81: u16(20, 1000), 82: "staff", 83: "ann", 84: u32(86_400), 63: "note" };
  const named = { ...expected, uname: "ann", gname: "staff", comment: "note" };
  expect(await first(member(1, "a", "", { system: "U", extensions }))).toMatchObject(named);
  expect(await first(member(0, "a", "", { tail: join("U\0", u32(86_400), u16(0o104750, 1000, 20)) }))).toMatchObject(
    expected,
  );
});

test("Windows times and attributes, and sizes of 64 bits, are read", async () => {
  const ticks = (seconds) => (BigInt(seconds) + 11_644_473_600n) * 10_000_000n;
  const extensions = { 64: u16(0x21), 65: u64(ticks(1), ticks(2), ticks(3)), 66: u64(0, 2 ** 33) };
  await using reader = await openArchive(archive(member(2, "a", "", { extensions })));
  const times = { birthtime: new Date(1000), mtime: new Date(2000), atime: new Date(3000) };
  expect({ ...(await reader.next()) }).toMatchObject({ ...times, dosAttributes: 0x21, size: 2 ** 33 });
});

test("a link's target may be split between the directory and the name", async () => {
  const options = { method: "lhd", system: "U", extensions: { 2: "dir\xfflink|..\xff", 80: u16(0o120777) } };
  expect(await first(member(2, "file", "", options))).toMatchObject({
    path: "dir/link",
    type: "symlink",
    linkTarget: "../file",
  });
});

test.each([
  ["DOS separators", member(0, "a\\b"), "a/b"],
  ["a backslash on Unix", member(2, "a\\b", "", { system: "U" }), "a\\b"],
  ["a bar in a file's name", member(2, "a|b"), "a|b"],
  ["an Amiga comment", member(1, "a\0note", "", { system: "A", extensions: { 2: "d" } }), "d/a"],
  ["a declared code page", member(2, "\x95\x5c", "", { extensions: { 70: u32(932) } }), "表"],
  ["UTF-16", member(2, "_", "", { extensions: { 2: "_\xff", 68: utf16("表"), 69: utf16("é\uffff") } }), "é/表"],
  ["a length whose low byte is zero", member(2, "a".repeat(222)), "a".repeat(222)],
  ["padding", member(2, "a", "x", { padding: 1 }), "a"],
  ["the short count of OS-9", member(2, "a", "x", { system: "K", understate: 2 }), "a"],
])("the path is right with %s", async (_, bytes, path) => {
  expect((await first(bytes)).path).toBe(path);
});

test("a name of no declared code page takes the caller's, or keeps its bytes with a warning", async () => {
  expect((await first(member(0, "\x95\x5c\\a"), { encoding: "cp932" })).path).toBe("表/a");
  expect((await first(member(0, "\xe9"))).rawPath).toEqual(Uint8Array.of(0xe9));
  expect(await warningsOf(archive(member(0, "\xe9")))).toEqual(["name-encoding"]);
});

test("directories are known by their method, or by having no name", async () => {
  for (const method of ["lhd", "lh0"]) {
    const entry = await first(member(1, "", "", { method, extensions: { 2: "d\xff" } }));
    expect(entry).toMatchObject({ path: "d", type: "directory" });
  }
});

test("another method is named, and fails its entry alone", async () => {
  const bytes = archive(member(0, "a", "one", { method: "lh1" }), member(0, "b", "two"));
  await using reader = await openArchive(inChunks(bytes));
  const error = await failureOf((await reader.next()).bytes());
  expect(error).toMatchObject({ code: "unsupported", entry: "a", message: expect.stringContaining("-lh1-") });
  expect(await (await reader.next()).text()).toBe("two");
});

test("entries of a file can be fetched in any order", async () => {
  await using reader = await openArchive(archive(member(1, "a", "one"), member(2, "b", "two")));
  expect([await (await reader.get("b")).text(), await (await reader.get("a")).text()]).toEqual(["two", "one"]);
});

test("zeros behind the end are ignored, and anything else gives a warning", async () => {
  const bytes = archive(member(0, "a"));
  expect(await warningsOf(join(bytes, new Uint8Array(99)))).toEqual([]);
  expect(await warningsOf(join(bytes, bytes))).toEqual(["trailing-data"]);
});

test("a header that was overwritten with zeros does not pass for the end and its padding", async () => {
  const [a, b] = [member(2, "a", "1"), member(2, "b", "2")];
  expect(await warningsOf(archive(a, new Uint8Array(512)))).toEqual([]);
  expect(await warningsOf(inChunks(archive(a, new Uint8Array(512), b), [100]))).toEqual(["trailing-data"]);
});

test("PMarc's stored method is read", async () => {
  expect(await texts(archive(member(0, "a", "text", { method: "pm0" })))).toEqual({ a: "text" });
});
