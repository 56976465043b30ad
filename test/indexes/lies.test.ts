// A wrong, cut or lying index gives the right bytes or a clear error.
import zlib from "node:zlib";
import fc from "fast-check";
import { ArchiveError, failureOf, flipped, join, MemoryOutput, pack, sameBytes, saveIndex, unpack } from "testkit";
import { beforeAll, expect, test } from "vitest";
import { crcOf, get, putTogether, sampleFiles, takeApart, useSmallBlocks } from "./support.ts";

useSmallBlocks();

const files = sampleFiles();
const sound = {};
beforeAll(async () => {
  for (const format of ["raft.gz", "tar.gz", "tar.zst"]) sound[format] = await pack(files, { format, index: true });
});

const orRefusal = (promise) =>
  promise.catch((error) => {
    if (!(error instanceof ArchiveError)) throw error;
  });

async function expectRightOrRefused(bytes, options) {
  for (const { path, content } of [files[0], files[5], files[11]]) {
    const found = await orRefusal(get(bytes, path, options));
    expect(found === undefined || sameBytes(found, content)).toBe(true);
  }
  const all = await orRefusal(unpack(bytes, options));
  const isRight = ({ path, content }, i) => path === files[i].path && sameBytes(content, files[i].content);
  if (all) expect(all.map(isRight)).toEqual(files.map(() => true));
}

async function warningsOf(bytes) {
  const codes = [];
  expect(await unpack(bytes, { onWarning: ({ code }) => codes.push(code) })).toHaveLength(files.length);
  return codes;
}

const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(1, 2, 0x40, 0x80, 0xff)), { minLength: 1, maxLength: 3 });
const changed = (bytes, list, from = 0) =>
  list.reduce((result, [at, mask]) => flipped(result, from + (at % (bytes.length - from)), mask), bytes);
const runs = () => ({ numRuns: 3 * fc.readConfigureGlobal().numRuns });

test("an index that another program wrote from the page is used", async () => {
  const parts = takeApart(sound["raft.gz"]);
  expect(parts.entries[0]).toBe(files.length);
  // Only through the index can a file behind a damaged block be reached.
  const rewritten = putTogether({ ...parts, front: flipped(parts.front, 30_000) });
  expect(sameBytes(await get(rewritten, files[11].path), files[11].content)).toBe(true);
  expect(await failureOf(unpack(rewritten))).toMatchObject({ code: "checksum" });
});

test("an unknown version is ignored, and damage is ignored with a warning", async () => {
  const parts = takeApart(sound["raft.gz"]);
  expect(await warningsOf(putTogether({ ...parts, version: 2, entries: Buffer.from("new") }))).toEqual([]);
  expect(await warningsOf(putTogether({ ...parts, tablesCrc: 1 }))).toEqual(["index-damaged"]);
  const zstd = Buffer.from(sound["tar.zst"]);
  expect(await warningsOf(flipped(zstd, zstd.indexOf("RAFTIDX") + 40))).toEqual(["index-damaged"]);
});

test.each([
  ["another name", (entries) => entries.map((file, i) => (i === 5 ? { ...file, path: "d2/f6" } : file)), "d2/f6"],
  ["another mode", (entries) => entries.map((file) => ({ ...file, mode: 0o4755 })), "d2/f5"],
  ["an entry fewer", (entries) => entries.slice(0, -1)],
])("a table that tells of %s is an error", async (_, lie, path) => {
  const { entries } = takeApart(await pack(lie(files), { format: "tar.gz", index: true }));
  const bytes = putTogether({ ...takeApart(sound["tar.gz"]), entries });
  const refusal = { code: "corrupt", message: "the index disagrees with the archive" };
  expect(await failureOf(unpack(bytes))).toMatchObject(refusal);
  if (path) expect(await failureOf(get(bytes, path))).toMatchObject(refusal);
  expect(await unpack(bytes, { index: false })).toHaveLength(files.length);
});

test.each([
  ["ends the stream", (text) => zlib.deflateRawSync(text)],
  ["leaves a stored block open", (text) => join(Uint8Array.of(0, text.length + 9, 0, ~(text.length + 9), 0xff), text)],
])("a block that %s, and so hides what gzip would see, is refused", async (_, encode) => {
  const texts = ["RAFT/1\n\na\n1\nx\n\n", "bbbbbbbbb\n1\ny\n\n"].map((text) => Buffer.from(text));
  const blocks = [encode(texts[0]), zlib.deflateRawSync(texts[1], { finishFlush: zlib.constants.Z_SYNC_FLUSH })];
  const numbers = [30, 0, 15, 0, ...blocks.flatMap(({ length }, i) => [length, crcOf(texts[i])])];
  const bytes = putTogether({
    front: join(sound["raft.gz"].subarray(0, 16), ...blocks),
    records: new Uint8Array(Uint32Array.from(numbers).buffer),
    version: 1,
    trailer: zlib.gzipSync(join(...texts)).subarray(-8),
  });
  for (const engine of ["wasm", "zlib", "fflate"]) {
    expect(await failureOf(unpack(bytes, { engine }))).toBeInstanceOf(ArchiveError);
  }
});

test("tables that say anything at all, under right checksums", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom("raft.gz", "tar.gz"),
      fc.constantFrom("records", "entries"),
      changes,
      (format, table, list) => {
        const parts = takeApart(sound[format]);
        return expectRightOrRefused(putTogether({ ...parts, [table]: changed(parts[table], list) }));
      },
    ),
    runs(),
  ));

test("damage anywhere, and above all near the end", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...Object.keys(sound)),
      changes,
      fc.constantFrom(80, 600, Infinity),
      (format, list, within) =>
        expectRightOrRefused(changed(sound[format], list, Math.max(sound[format].length - within, 0))),
    ),
    runs(),
  ));

test("a file that is cut inside its index is not read as whole", async () => {
  for (const bytes of Object.values(sound)) {
    for (const cut of [1, 8, 10, 30, 69]) {
      expect(await failureOf(unpack(bytes.subarray(0, -cut)))).toMatchObject({ code: "truncated" });
    }
  }
});

test("an index file that says anything at all", async () => {
  const bytes = zlib.gzipSync(await pack(files, { format: "tar" }), { level: 0 });
  const saved = new MemoryOutput();
  await saveIndex(bytes, saved);
  const plain = zlib.gunzipSync(saved.bytes());
  const parts = fc.constantFrom([0, 320], [plain.length - 200, plain.length]);
  await fc.assert(
    fc.asyncProperty(parts, changes, ([start, end], list) => {
      const lie = join(plain.subarray(0, start), changed(plain.subarray(start, end), list), plain.subarray(end));
      return expectRightOrRefused(bytes, { indexFile: zlib.gzipSync(lie) });
    }),
    runs(),
  );
});
