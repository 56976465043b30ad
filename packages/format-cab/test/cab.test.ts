import fs from "node:fs";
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
import { describe, expect, test, vi } from "vitest";
import { LzxDecoder } from "../../codecs/src/decompressors/lzx/index.ts";
import { cabinet, lzx, mszip, single, stored } from "./build.ts";

const hello = stored(bytesOf("hello"));

/** Each entry's text or error, then the archive's own error, then the warnings. */
async function outcome(input) {
  const warnings = [];
  const lines = [];
  const describeError = ({ code, message }) => `${code}: ${message}`;
  try {
    for await (const entry of await openArchive(input, { onWarning: ({ code }) => warnings.push(code) })) {
      lines.push(`${entry.path} ${await entry.text().catch(describeError)}`);
    }
  } catch (error) {
    lines.push(describeError(error));
  }
  return [...lines, ...warnings];
}

for (const flags of ["-c", "-cz"]) {
  testWith("gcab")(`what gcab ${flags} writes is read from a file and a pipe, on both engines`, async () => {
    const files = { empty: "", "dir/größe.txt": prose(100_000), "dir/deep/noise": noise(40_000) };
    const cwd = scratch(files);
    run("gcab", [flags, "a.cab", ...Object.keys(files)], { cwd });
    const pipe = inChunks(fs.readFileSync(`${cwd}/a.cab`), [1, 5000]);
    for (const entries of [await unpack(`${cwd}/a.cab`), await unpack(pipe, { engine: "fflate" })]) {
      expect(entries.map(({ path }) => path)).toEqual(Object.keys(files));
      for (const { path, content } of entries) expect(sameBytes(content, join(files[path]))).toBe(true);
    }
  });
}

test.each(["wasm", "zlib", "fflate"])("MSZIP refers back across short and full blocks, on %s", async (engine) => {
  const content = join(...Array(9).fill(noise(9000)));
  for (const size of [2000, 32_768]) {
    expect(sameBytes((await unpack(single(mszip(content, size)), { engine }))[0].content, content)).toBe(true);
  }
});

test.each([{ reserve: [20, 3, 5] }, { reserve: [0, 0, 5], sumsReserve: true }, { unsummed: true }])(
  "folders of each method are read with %j",
  async (options) => {
    const folders = [stored, mszip, lzx].map((method) => method(bytesOf(method.name.padEnd(6))));
    const files = ["a", "b", "c"].map((name, folder) => ({ name, folder, size: 6 }));
    expect(await texts(cabinet(folders, files, options))).toEqual({ a: "stored", b: "mszip ", c: "lzx   " });
  },
);

test("times, attributes and the executable bit are read", async () => {
  const files = [
    { name: "a", size: 5, attributes: 0x23 },
    { name: "b", size: 0, offset: 5, attributes: 0x40, date: 0 },
  ];
  expect(await unpack(cabinet([hello], files))).toMatchObject([
    { size: 5, dosAttributes: 0x23, mtime: new Date(2020, 0, 1, 12) },
    { size: 0, dosAttributes: 0, mode: 0o755 },
  ]);
});

test("a name's code page is the caller's, unless the name is marked as UTF-8", async () => {
  const files = [
    { name: "\x95\x5c\\a", size: 5 },
    { name: bytesOf("é"), size: 5, attributes: 0x80 },
  ];
  expect(Object.keys(await texts(cabinet([hello], files), { encoding: "cp932" }))).toEqual(["表/a", "é"]);
  expect(await outcome(cabinet([hello], [{ name: "\xe9", size: 5 }]))).toEqual(["\udce9 hello", "name-encoding"]);
});

test("a folder is decoded once, and only as far as content is asked for", async () => {
  const decodeFrame = vi.spyOn(LzxDecoder.prototype, "decodeFrame");
  const content = prose(90_000);
  const ranges = { late: [70_000, 20_000], early: [0, 40_000], twin: [0, 40_000], part: [39_000, 2000] };
  const files = Object.entries(ranges).map(([name, [offset, size]]) => ({ name, offset, size }));
  const cab = cabinet([lzx(content)], files);
  for await (const _ of await openArchive(cab));
  expect(decodeFrame).toHaveBeenCalledTimes(0);
  const read = await texts(cab);
  expect(decodeFrame).toHaveBeenCalledTimes(3);
  for (const { name, offset, size } of files) expect(read[name]).toBe(textOf(content.subarray(offset, offset + size)));
  decodeFrame.mockRestore();
});

test("a body may be left half read", async () => {
  const files = ["a", "b"].map((name, i) => ({ name, offset: 6 * i, size: 6 }));
  await using archive = await openArchive(cabinet([mszip(bytesOf("first second"), 4)], files));
  for await (const _ of await archive.next()) break;
  expect(await (await archive.next()).text()).toBe("second");
});

test("a self-extractor is read past a false signature, and a second cabinet is pointed out", async () => {
  const program = join("MZ", noise(700), "MSCF\0\0\0\0", noise(30_000), single(hello), noise(99));
  expect(await outcome(program)).toEqual(["a hello"]);
  expect(await outcome(inChunks(join(program, single(hello)), [999]))).toEqual(["a hello", "joined-archives"]);
});

describe("damage", () => {
  const three = ["a", "b", "c"].map((name, i) => ({ name, offset: 4 * i, size: 4 }));
  const text = bytesOf("one two six ");

  test("a bad block fails its own files if it is stored, and else all from there on", async () => {
    const mismatch = expect.stringMatching(/^. checksum: /);
    expect(await outcome(flipped(cabinet([stored(text, 4)], three), -13))).toEqual(["a one ", mismatch, "c six "]);
    const errors = [];
    for await (const entry of await openArchive(flipped(cabinet([mszip(text, 4)], three), -17))) {
      await entry.bytes().catch((error) => errors.push([error.entry, error.code]));
    }
    expect(errors).toEqual([
      ["b", "checksum"],
      ["c", "checksum"],
    ]);
  });

  test("a stored block with a damaged size does not shift the files behind it", async () => {
    const [, , last] = await outcome(flipped(cabinet([stored(text, 4)], three), -18, 1));
    expect(last).toMatch(/^c checksum/);
  });

  test("Quantum is named, and fails its folder alone", async () => {
    const files = ["a", "b"].map((name, folder) => ({ name, folder, size: 5 }));
    expect(await outcome(cabinet([{ ...hello, compression: 0x1202 }, hello], files))).toEqual([
      "a unsupported: the compression method Quantum is not supported",
      "b hello",
    ]);
  });

  test("a cut anywhere is truncation, also when only listing", async () => {
    const cab = cabinet([mszip(text, 4)], three, { reserve: [2, 2, 2] });
    const list = async (input) => {
      for await (const _ of await openArchive(input));
    };
    for (let length = 4; length < cab.length; length++) {
      for (const read of [unpack, list])
        expect((await failureOf(read(cab.subarray(0, length)))).code).toBe("truncated");
    }
  });

  test("a file outside its folder, and folders that share blocks, are corrupt", async () => {
    expect(await outcome(cabinet([hello], [{ name: "a", size: 6 }]))).toEqual([expect.stringMatching(/past the end/)]);
    expect((await outcome(cabinet([hello], [{ name: "a", size: 5, folder: 1 }])))[0]).toMatch(/does not exist/);
    const sharing = cabinet([hello, hello], [{ name: "a", size: 5 }]);
    sharing.copyWithin(44, 36, 40);
    expect((await outcome(sharing))[0]).toMatch(/runs into the next/);
  });
});

describe("a set", () => {
  // The second block, and with it "b", is spread over all three cabinets.
  const { blocks } = mszip(bytesOf("one two six "), 4);
  const piece = (from, to, size = 0) => ({ bytes: blocks[1].bytes.subarray(from, to), size });
  const part = (...blocks) => ({ compression: 1, blocks });
  const b = (folder) => ({ name: "b", offset: 4, size: 4, folder });
  const lastFiles = [b(0xfffd), { name: "c", offset: 8, size: 4 }, { name: "d", size: 5, folder: 1 }];
  const set = {
    "1.cab": cabinet([part(blocks[0], piece(0, 3))], [{ name: "a", size: 4 }, b(0xfffe)], { next: "2.CAB" }),
    "2.cab": cabinet([part(piece(3, 5))], [b(0xffff)], { index: 1, previous: "1.cab", next: "3.cab" }),
    "3.cab": cabinet([part(piece(5, 99, 4), blocks[2]), hello], lastFiles, { index: 2, previous: "2.cab" }),
  };

  test("is read from its first cabinet", async () => {
    const cwd = scratch(set);
    expect(await outcome(`${cwd}/1.cab`)).toEqual(["a one ", "b two ", "c six ", "d hello"]);
  });

  testWith("cabextract")("has its split block joined as cabextract joins it", async () => {
    const last = cabinet([part(piece(5, 99, 4))], [b(0xfffd)], { index: 2, previous: "2.cab" });
    const cwd = scratch({ ...set, "3.cab": last });
    expect(await texts(`${cwd}/1.cab`)).toEqual({ a: "one ", b: "two " });
    expect(run("cabextract", ["-p", "1.cab"], { cwd }).text).toBe("one two ");
  });

  test("names the cabinet that is missing", async () => {
    const missing = 'truncated: the next cabinet of the set, "2.CAB", is missing';
    expect(await outcome(set["1.cab"])).toEqual(["a one ", `b ${missing}`, missing]);
  });

  test("names the earlier cabinet when it is opened late", async () => {
    const earlier = expect.stringMatching(/earlier cabinet of the set, "2.cab"/);
    expect(await outcome(set["3.cab"])).toEqual([earlier, earlier, "d hello", "later-volume"]);
  });

  test("refuses a cabinet that is out of place, so that it cannot go in circles", async () => {
    const cwd = scratch({ ...set, "2.cab": set["1.cab"] });
    expect(await outcome(`${cwd}/1.cab`)).toEqual(['corrupt: "2.CAB" is not the next cabinet of this set']);
  });

  test("is not followed out of its directory", async () => {
    const cwd = scratch({ ...set, "in/1.cab": single(hello, { next: "../2.cab" }) });
    expect((await outcome(`${cwd}/in/1.cab`)).at(-1)).toMatch(/is missing/);
  });
});
