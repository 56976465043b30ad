import fs from "node:fs";
import zlib from "node:zlib";
import {
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  textOf,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";
import { buildZip, field, u32, u64 } from "./build.ts";
import { node, PLATFORMS } from "./platforms.ts";

const TEXTS = { a: "first", b: textOf(prose(60)) };
const FILES = [
  { name: "a", content: TEXTS.a },
  { name: "b", content: TEXTS.b, method: 8 },
];
const SAMPLE = buildZip(FILES);
const PROGRAM = join("MZ", noise(3000), "PK\x03\x04", noise(70_000, 2));
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe.each(PLATFORMS)("$platform", ({ texts, survey, entries }) => {
  test.each([
    ["a program before it", join(PROGRAM, SAMPLE)],
    ["a browser extension's header", join("Cr24", noise(600), SAMPLE)],
    ["a few bytes before it", join("\r\n", SAMPLE)],
    ["the marker of an archive that was not split after all", join("PK00", SAMPLE)],
    ["block padding", join(SAMPLE, new Uint8Array(200_000))],
    ["a signing block before the directory", buildZip(FILES, { gap: noise(5000) })],
    ["a zip in its comment", buildZip(FILES, { comment: buildZip([{ name: "decoy" }]) })],
    ["an end record in its comment", buildZip(FILES, { comment: buildZip([]) })],
    ["the longest comment", buildZip(FILES, { comment: "c".repeat(65_535) })],
  ])("reads a zip with %s, from a file, a pipe and forward", async (_, bytes) => {
    for (const [input, options] of [[bytes], [inChunks(bytes, [999])], [inChunks(bytes, [999]), { stream: true }]]) {
      const result = await survey(input, options);
      expect(result).toMatchObject({
        entries: [
          { path: "a", text: TEXTS.a },
          { path: "b", text: TEXTS.b },
        ],
        warnings: [],
      });
    }
  });

  test("junk after it, and a zip joined before it, give warnings", async () => {
    expect(await survey(join(SAMPLE, noise(100_000)))).toMatchObject({
      entries: { length: 2 },
      warnings: [{ code: "trailing-data" }],
    });
    const joined = join(buildZip([{ name: "earlier" }]), SAMPLE);
    expect(await survey(joined)).toMatchObject({
      entries: [{ path: "a" }, { path: "b" }],
      warnings: [{ code: "joined-archives" }],
    });
    expect(codesOf(await survey(joined, { stream: true }))).toEqual(["joined-archives"]);
  });

  test("an empty zip has no entries", async () => {
    expect(await entries(buildZip([]))).toEqual([]);
    expect(await entries(buildZip([]), { stream: true })).toEqual([]);
  });

  test("a program that only mentions the signature is no zip", async () => {
    expect((await failureOf(entries(PROGRAM))).code).toBe("unrecognised");
  });

  test("Zip64 values replace the full ones", async () => {
    const wide = {
      name: "a",
      content: "hello",
      size: 0xffffffff,
      compressedSize: 0xffffffff,
      extra: field(1, u64(5), u64(5)),
    };
    for (const options of [{}, { stream: true }])
      expect(await texts(buildZip([wide]), options)).toEqual({ a: "hello" });
  });

  test("the central directory is the authority", async () => {
    const result = await survey(buildZip([{ name: "central", localName: join("local"), content: "x" }]));
    expect(result).toMatchObject({ entries: [{ path: "central", text: "x" }], warnings: [{ code: "name-mismatch" }] });
    expect(codesOf(await survey(buildZip([{ name: "a/b", localName: join("a\\b") }])))).toEqual([]);
  });

  test("a cut before the comment is an error, also where it lays bare a stored zip", async () => {
    const bytes = buildZip([...FILES, { name: "inner.zip", content: buildZip([{ name: "decoy" }]) }], {
      comment: "end",
    });
    for (let length = 4; length < bytes.length - "end".length; length++) {
      for (const stream of [false, true]) {
        expect((await failureOf(entries(bytes.subarray(0, length), { stream }))).code, `${length}`).toBe("truncated");
      }
    }
    expect((await failureOf(entries(join(PROGRAM, SAMPLE).subarray(0, -5)))).hint).toContain("--stream");
  });

  test("a flipped byte never gives other content", async () => {
    for (let offset = 0; offset < SAMPLE.length; offset++) {
      const read = await entries(flipped(SAMPLE, offset)).catch((error) => error);
      if (Array.isArray(read))
        expect(
          read.map(({ text }) => text),
          `${offset}`,
        ).toEqual([TEXTS.a, TEXTS.b]);
      else expect(read.name, `${offset}: ${read.stack}`).toBe("ArchiveError");
    }
  });

  test("a flipped byte of content is a checksum error that names the entry, also among many", async () => {
    const many = Array.from({ length: 12 }, (_, i) => ({ name: `f${i}`, content: prose(200, i), method: 8 }));
    many[7] = { ...many[7], data: flipped(zlib.deflateRawSync(many[7].content, { level: 0 }), 50) };
    many[9] = { ...many[9], method: 0, data: flipped(many[9].content, 50) };
    const { entries: read } = await survey(buildZip(many));
    expect(read.flatMap(({ error }) => (error ? [[error.code, error.entry]] : []))).toEqual([
      ["checksum", "f7"],
      ["checksum", "f9"],
    ]);
    expect(read[8].content).toEqual(many[8].content);
  });

  test.each([-1, 1])("a size that is off by %i is an error", async (by) => {
    for (const file of FILES) {
      const bytes = buildZip([{ ...file, size: file.content.length + by }]);
      expect((await failureOf(entries(bytes))).code).toBe("checksum");
    }
  });

  describe("an end record", () => {
    const FIELDS = { count: [-12, 2], size: [-10, 4], comment: [-2, 2] };
    const directorySize = Buffer.from(SAMPLE).readUInt32LE(SAMPLE.length - 10);
    const withFields = (values, lead = "") => {
      const bytes = Buffer.from(join(lead, SAMPLE));
      for (const [name, value] of Object.entries(values))
        bytes.writeUIntLE(value, bytes.length + FIELDS[name][0], FIELDS[name][1]);
      return bytes;
    };

    test("with one wrong field is read with a warning", async () => {
      const sizes = Array.from({ length: 2 * directorySize }, (_, size) => size).filter(
        (size) => size !== directorySize,
      );
      const faults = [
        ...[0, 1, 3, 999].map((count) => ({ count })),
        ...[...sizes, 2 ** 32 - 1].map((size) => ({ size })),
      ];
      for (const fault of [...faults, { comment: 1 }, { comment: 0xffff }]) {
        const result = await survey(withFields(fault));
        expect([result.entries.map(({ text }) => text), result.warnings.length], JSON.stringify(fault)).toEqual([
          [TEXTS.a, TEXTS.b],
          1,
        ]);
      }
      expect(codesOf(await survey(withFields({ count: 3 }, PROGRAM)))).toEqual(["entry-count"]);
      expect(codesOf(await survey(withFields({ comment: 9 }), { stream: true }))).toEqual(["damaged-end-record"]);
    });

    test("is refused if the other fields do not prove the directory whole", async () => {
      const oneHeader = directorySize / 2;
      for (const bytes of [
        withFields({ count: 3, comment: 5 }),
        withFields({ size: 3, comment: 5 }),
        withFields({ count: 3, size: oneHeader }),
        withFields({ size: oneHeader }, PROGRAM),
      ]) {
        expect((await failureOf(entries(bytes))).code).toBe("corrupt");
      }
    });
  });

  test("an end record with a damaged signature is used if the rest fits", async () => {
    expect(await survey(flipped(SAMPLE, -22))).toMatchObject({
      entries: { length: 2 },
      warnings: [{ code: "damaged-end-record" }],
    });
  });

  test("entries that share or overlap their data are refused", async () => {
    const overlap = { error: { code: "corrupt", message: expect.stringContaining("overlaps") } };
    const shared = buildZip([FILES[0], { ...FILES[0], name: "copy", offset: 0 }]);
    expect((await survey(shared)).entries).toMatchObject([{ text: "first" }, overlap]);
    const inner = buildZip([FILES[0]]);
    const nested = buildZip([
      { name: "o", content: inner },
      { ...FILES[0], offset: 31 },
    ]);
    expect((await survey(nested)).entries).toMatchObject([overlap, { text: "first" }]);
    const byItsHeader = buildZip([{ ...FILES[0], compressedSize: 6, size: 6 }, FILES[1]]);
    expect((await survey(byItsHeader)).entries).toMatchObject([overlap, { text: TEXTS.b }]);
  });

  test("an unknown method and strong encryption fail those entries alone", async () => {
    const bytes = buildZip([
      { name: "j", method: 96, content: "?" },
      { name: "s", flags: 0x41, content: "?" },
      FILES[0],
    ]);
    for (const stream of [false, true]) {
      expect((await survey(bytes, { stream })).entries).toMatchObject([
        { error: { code: "unsupported", message: expect.stringContaining("JPEG") } },
        { error: { code: "unsupported", message: expect.stringContaining("strong encryption") } },
        { text: "first" },
      ]);
    }
  });
});

test("behind a filter, a zip is read and a file that merely holds one is not", async () => {
  for (const bytes of [SAMPLE, join(PROGRAM, SAMPLE)]) expect(await node.texts(zlib.gzipSync(bytes))).toEqual(TEXTS);
  const capture = join(noise(999), SAMPLE, noise(70_000));
  expect(sameBytes((await unpack(zlib.gzipSync(capture)))[0].content, capture)).toBe(true);
});

test("a directory that is over the limit of entries is refused before any is read", async () => {
  expect((await failureOf(node.entries(SAMPLE, { limits: { entries: 1 } }))).code).toBe("limit");
});

test("a stale offset after bytes were put before the directory", async () => {
  const bytes = buildZip(FILES, { gap: "gap" });
  bytes.set(u32(Buffer.from(bytes).readUInt32LE(bytes.length - 6) - 3), bytes.length - 6);
  expect(await node.texts(bytes)).toEqual(TEXTS);
});

test("a cut self-extractor is not taken for a zip that is stored in it", async () => {
  const bytes = join(PROGRAM, buildZip([{ name: "inner.zip", content: SAMPLE }]));
  expect(Object.keys(await node.texts(bytes))).toEqual(["inner.zip"]);
  expect((await failureOf(node.entries(bytes.subarray(0, -30)))).code).toBe("truncated");
});

test("a lone volume that is numbered 1", async () => {
  expect(await node.texts(flipped(flipped(SAMPLE, -18, 1), -16, 1))).toEqual(TEXTS);
});

describe("split archives", () => {
  const files = { big: noise(150_000), small: "text", last: noise(50_000, 2) };
  const split = (...flags) => {
    const cwd = scratch(files);
    run("zip", ["-q", "-s", "64k", ...flags, "a.zip", ...Object.keys(files)], { cwd });
    return cwd;
  };

  testWith("zip")("open from any volume that says what it is", async () => {
    for (const cwd of [split(), split("-fz")]) {
      for (const name of ["a.zip", "a.z01"]) {
        const read = await node.entries(`${cwd}/${name}`);
        expect(read.map(({ path, content }) => sameBytes(content, Buffer.from(files[path])))).toEqual([
          true,
          true,
          true,
        ]);
      }
    }
  });

  testWith("zip")("can be joined with cat", async () => {
    const cwd = split();
    const whole = join(...["z01", "z02", "z03", "zip"].map((ending) => fs.readFileSync(`${cwd}/a.${ending}`)));
    for (const stream of [false, true]) {
      expect((await node.entries(inChunks(whole, [9999]), { stream })).map(({ path }) => path)).toEqual(
        Object.keys(files),
      );
    }
  });

  testWith("zip")("name a missing volume, and say what one volume alone is", async () => {
    const cwd = split();
    expect((await failureOf(node.entries(fs.readFileSync(`${cwd}/a.zip`)))).message).toContain("split zip");
    expect((await failureOf(node.entries(fs.readFileSync(`${cwd}/a.z01`)))).hint).toContain("split zip");
    fs.rmSync(`${cwd}/a.z02`);
    expect(await failureOf(node.entries(`${cwd}/a.zip`))).toMatchObject({
      code: "truncated",
      message: expect.stringContaining('"a.z02"'),
    });
  });
});
