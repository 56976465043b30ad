import zlib from "node:zlib";
import fc from "fast-check";
import {
  bytesOf,
  compress,
  decompress,
  failureOf,
  flipped,
  inChunks,
  join,
  noise,
  openArchive,
  pack,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  textOf,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

const large = join(prose(1_500_000), noise(200_000), new Uint8Array(900_000));

describe.each(["wasm", "zlib", "fflate"])("gzip on %s", (engine) => {
  testWith("gzip")("gzip reads one member from parallel blocks, and we read gzip's", async () => {
    const ours = await compress(large, "gzip", { engine });
    expect(sameBytes(run("gzip", ["-dc"], { input: ours }).stdout, large)).toBe(true);
    expect(zlib.inflateRawSync(ours.subarray(10)).length).toBe(large.length);
    const theirs = run("gzip", ["-c", "named"], { cwd: scratch({ named: large }) }).stdout;
    expect(sameBytes(await decompress(theirs, { engine }), large)).toBe(true);
  });

  test("the bytes depend on neither threads nor chunking", async () => {
    const one = await compress(large, "gzip", { engine, threads: 1 });
    expect(sameBytes(await compress(inChunks(large, [70_001]), "gzip", { engine, threads: 5 }), one)).toBe(true);
  });

  test("any members in any chunks are all read", async () => {
    const member = fc.tuple(fc.nat(3000), fc.nat(9)).map(([size, level]) => ({ data: prose(size), level }));
    const sizes = fc.array(fc.integer({ min: 1, max: 600 }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(fc.array(member, { minLength: 1, maxLength: 3 }), sizes, async (members, chunks) => {
        const file = join(...members.map(({ data, level }) => zlib.gzipSync(data, { level })));
        const read = await decompress(inChunks(file, chunks), { engine });
        expect(sameBytes(read, join(...members.map(({ data }) => data)))).toBe(true);
      }),
    );
  });

  test("zeros after the last member are ignored, and junk gives a warning", async () => {
    const warnings = [];
    const options = { engine, onWarning: (warning) => warnings.push(warning.code) };
    expect(textOf(await decompress(join(zlib.gzipSync("hi"), new Uint8Array(700)), options))).toBe("hi");
    expect(warnings).toEqual([]);
    expect(textOf(await decompress(join(zlib.gzipSync("hi"), "junk"), options))).toBe("hi");
    expect(warnings).toEqual(["trailing-data"]);
  });

  test("a cut anywhere is an error, also in the trailer behind a whole archive", async () => {
    const file = await pack([{ path: "a", content: prose(700) }], { format: "raft", filters: ["gzip"] });
    for (let length = 2; length < file.length; length++) {
      expect((await failureOf(unpack(file.subarray(0, length), { engine }))).code).toBe("truncated");
    }
  });

  test("what lies before a cut is delivered", async () => {
    const files = Array.from({ length: 9 }, (_, i) => ({ path: `${i}`, content: new Uint8Array(1_000_000) }));
    const file = await pack(files, { format: "raft.gz", index: false });
    const archive = await openArchive(file.subarray(0, -200), { engine });
    for (let i = 0; i < 8; i++) expect((await (await archive.next()).bytes()).length).toBe(1_000_000);
    expect((await failureOf((await archive.next()).bytes())).code).toBe("truncated");
    await archive.close();
  });

  test("a wrong checksum or length is an error", async () => {
    for (const offset of [-5, -1]) {
      expect((await failureOf(decompress(flipped(zlib.gzipSync(large), offset), { engine }))).code).toBe("checksum");
    }
  });

  test("damaged deflate data is corrupt, not truncated", async () => {
    expect((await failureOf(decompress(flipped(zlib.gzipSync("hello", { level: 0 }), 10, 6), { engine }))).code).toBe(
      "corrupt",
    );
  });
});

test("the header's optional fields are skipped and its checksum is verified", async () => {
  const header = join("\x1f\x8b\x08\x1e\0\0\0\0\0\x03", "\x02\0ab", "name\0", "comment\0");
  const crc = zlib.gzipSync(header).subarray(-8, -6);
  const file = join(header, crc, zlib.gzipSync(bytesOf("hi")).subarray(10));
  expect(textOf(await decompress(inChunks(file)))).toBe("hi");
  expect((await failureOf(decompress(flipped(file, 15)))).code).toBe("checksum");
});
