// An index changes how an archive is reached, and never what it holds.
import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import {
  compress,
  convert,
  decompress,
  failureOf,
  flipped,
  fromUnixTime,
  join,
  MemoryOutput,
  noise,
  openArchive,
  openFileSystem,
  pack,
  prose,
  raft,
  run,
  sameBytes,
  saveIndex,
  scratch,
  testWith,
  textOf,
  unpack,
  update,
} from "testkit";
import { describe, expect, test } from "vitest";
import { counted, get, sampleFiles, takeApart, useSmallBlocks } from "./support.ts";

useSmallBlocks();

const ENGINES = ["wasm", "zlib", "fflate"];
const files = sampleFiles(60);
const isIndexed = (file) => JSON.parse(raft(["detect", "--json", file]).text).indexed === true;

async function entriesOf(input, options) {
  const archive = await openFileSystem(input, options);
  try {
    return [...archive.entries];
  } finally {
    await archive.close();
  }
}

async function expectEveryFile(input, options) {
  const archive = await openArchive(input, options);
  const read = async ({ path, content }) => sameBytes(await (await archive.get(path)).bytes(), content);
  for (const file of files.slice(-5).reverse()) expect(await read(file)).toBe(true);
  expect(await Promise.all(files.map(read))).not.toContain(false);
  await archive.close();
}

describe.each(ENGINES)("written by %s", (engine) => {
  test("the decoded bytes are those of the plain archive, on any number of threads", async () => {
    const indexed = await pack(files, { format: "raft.gz", engine, threads: 1 });
    expect(sameBytes(zlib.gunzipSync(indexed), await pack(files, { format: "raft" }))).toBe(true);
    expect(sameBytes(indexed, await pack(files, { format: "raft.gz", engine, threads: 2 }))).toBe(true);
  });

  test.each(ENGINES)("%s fetches one file from a small part of it, and reads all of it", async (reader) => {
    const input = counted(await pack(sampleFiles(160), { format: "raft.gz", engine }));
    expect(sameBytes(await get(input, files[41].path, { engine: reader }), files[41].content)).toBe(true);
    expect(input.taken).toBeLessThan(input.size / 4);
    expect(await unpack(input, { engine: reader })).toHaveLength(160);
  });

  test("content of any length takes an index, also none and whole blocks", async () => {
    for (const size of [0, 1, 16 * 1024, 32 * 1024, 32 * 1024 + 1]) {
      for (const filter of ["gzip", "zstd"]) {
        const bytes = await compress(prose(size), filter, { index: true, engine });
        expect(sameBytes(await decompress(bytes), prose(size))).toBe(true);
        expect(sameBytes(await decompress(bytes, { index: false }), prose(size))).toBe(true);
      }
    }
  });
});

test("raft in gzip has an index by default once it has two blocks, and all else only when asked", async () => {
  const cwd = scratch();
  const isIndexedWith = async (entries, options) => {
    fs.writeFileSync(`${cwd}/a`, await pack(entries, options));
    return isIndexed(`${cwd}/a`);
  };
  const small = [{ path: "a", content: "hi" }];
  expect(await isIndexedWith(files, { format: "raft.gz" })).toBe(true);
  expect(await isIndexedWith(files, { format: "raft.gz", index: false })).toBe(false);
  expect(await isIndexedWith(small, { format: "raft.gz" })).toBe(false);
  expect(await isIndexedWith(small, { format: "raft.gz", index: true })).toBe(true);
  for (const format of ["tar.gz", "raft.zst"]) expect(await isIndexedWith(files, { format })).toBe(false);
  for (const format of ["raft", "tar.xz", "raft.gz.b64"]) {
    expect(await failureOf(pack(small, { format, index: true }))).toMatchObject({ code: "usage" });
  }
});

test("very many tiny files get the table of blocks alone, and can still be entered", async () => {
  const tiny = Array.from({ length: 4000 }, (_, i) => ({ path: `${(i * 7919) % 10_007}`, content: "x" }));
  const bytes = await pack(tiny, { format: "raft.gz" });
  expect(takeApart(bytes).entries).toBeUndefined();
  expect(await get(bytes, tiny[3000].path)).toEqual(Uint8Array.of(120));
});

test("the table lists what the archive's own headers do", async () => {
  const time = fc.tuple(fc.integer(), fc.constantFrom(0, 5e8, 123_456_789)).map((parts) => fromUnixTime(...parts));
  const name = fc.constantFrom("a", "a/b", "a/é", "a/\udce9", "long/".repeat(40), ".raft-meta", "./x");
  const entry = fc.record(
    {
      path: name,
      type: fc.constantFrom("file", "file", "directory", "symlink", "fifo"),
      linkTarget: name,
      mode: fc.nat(0o7777),
      uid: fc.nat(),
      uname: fc.constantFrom("", "ann", "ä"),
      mtime: time,
      atime: time,
      xattrs: fc.constant(new Map([["user.a", noise(3)]])),
    },
    { requiredKeys: ["path", "type", "linkTarget"] },
  );
  const kinds = fc.constantFrom(
    { format: "raft.gz" },
    { format: "raft.zst", metadata: "all" },
    { format: "tar.gz" },
    { format: "pax.zst" },
    { format: "gnutar", filters: ["gzip"] },
  );
  const ballast = { path: "ballast", content: noise(100_000) };
  await fc.assert(
    fc.asyncProperty(fc.array(entry), kinds, async (given, kind) => {
      const entries = given.map((one) => (one.type === "symlink" ? one : { ...one, linkTarget: undefined }));
      const bytes = await pack([...entries, ballast], { ...kind, index: true, allowLoss: true });
      expect(await entriesOf(bytes)).toEqual(await entriesOf(bytes, { index: false }));
      expect(await unpack(bytes)).toHaveLength((await entriesOf(bytes)).length);
    }),
  );
});

test.each(["raft.gz", "tar.gz", "tar.zst", "zip.gz", "cpio.zst"])(
  "each file of an indexed %s is found",
  async (format) => {
    await expectEveryFile(await pack(files, { format, index: true }));
  },
);

test("a raft content is entered whatever it ends in, also where that looks like a stale size", async () => {
  const texts = ["", "\n", "\n\n", "a\n\n", "a\n\nb\n", "a\n\nb\n1\n", "\r\n\r\n", " ", "RAFT/1\n\n"];
  const names = ["plain", "RAFT/1", " ", "ends\r", "\ufeffmarked", "7"];
  const entries = texts.flatMap((content, i) =>
    names.map((name, j) => ({ path: i ? `${i}/${name}` : name, content, mode: j ? 0o644 : 0o755 })),
  );
  const ballast = { path: "ballast", content: noise(100_000) };
  const bytes = await pack([ballast, ...entries], { format: "raft.gz" });
  // With the ballast damaged, no entry can be found by reading from the start.
  const archive = await openArchive(flipped(bytes, 90_000), {
    onWarning: ({ message }) => expect.unreachable(message),
  });
  for (const { path, content } of entries) expect(textOf(await (await archive.get(path)).bytes())).toBe(content);
  await archive.close();
});

test("a part of a large file is read from its own blocks", async () => {
  const content = noise(3_000_000);
  const input = counted(await pack([{ path: "f", content }], { format: "raft.gz" }));
  const archive = await openFileSystem(input);
  const part = await new Response(archive.stream("f", { start: 2_000_000, end: 2_000_099 })).arrayBuffer();
  await archive.close();
  expect(sameBytes(new Uint8Array(part), content.subarray(2_000_000, 2_000_100))).toBe(true);
  expect(input.taken).toBeLessThan(input.size / 4);
});

test("the options of reading hold for what an index lists", async () => {
  const bytes = await pack([...files, { path: "../\udc8f\udce0", content: "x" }], { format: "tar.gz", index: true });
  expect(await failureOf(get(bytes, "d0/f0", { safePaths: true }))).toMatchObject({ code: "unsafe-path" });
  for (const limits of [{ entries: 5 }, { totalSize: 1000 }, { entrySize: 100 }, { nameLength: 2 }]) {
    expect(await failureOf(get(bytes, "d0/f0", { limits }).then(() => unpack(bytes, { limits })))).toMatchObject({
      code: "limit",
    });
  }
  expect(await get(bytes, "../Пр", { encoding: "cp866" })).toEqual(Uint8Array.of(120));
});

test("files that are joined or padded are read whole, with no word of an index", async () => {
  const [first, second] = [
    await pack(files, { format: "raft.gz" }),
    await pack(files.slice(0, 9), { format: "raft.gz" }),
  ];
  const onWarning = (warning) => expect.unreachable(warning.message);
  expect(await unpack(join(first, second), { onWarning })).toHaveLength(69);
  await expectEveryFile(join(first, second, new Uint8Array(100)), { onWarning });
});

test.each(["tar.gz", "tar.zst", "raft.gz"])("update keeps the index of a %s, unless told not to", async (ending) => {
  const file = `${scratch()}/a.${ending}`;
  fs.writeFileSync(file, await pack(files, { format: ending, index: true }));
  await update(file, { add: { first: "new" } });
  expect(isIndexed(file)).toBe(true);
  await expectEveryFile(file);
  await update(file, { exclude: "first", index: false });
  expect(isIndexed(file)).toBe(false);
});

describe("other people's files", () => {
  const plain = () => pack(files, { format: "tar" });
  const inMembers = (bytes) => [0, 1, 1, 300_000].map((at, i, all) => zlib.gzipSync(bytes.subarray(at, all[i + 1])));
  const GZIPS = {
    "small blocks": (bytes) => zlib.gzipSync(bytes, { memLevel: 2 }),
    "fixed codes": (bytes) => zlib.gzipSync(bytes, { memLevel: 2, strategy: zlib.constants.Z_FIXED }),
    "stored blocks": (bytes) => zlib.gzipSync(bytes, { level: 0 }),
    "several members": (bytes) => join(...inMembers(bytes)),
  };

  test.each(Object.keys(GZIPS))("a gzip of %s is entered by checkpoints, also from an index file", async (kind) => {
    const bytes = GZIPS[kind](await plain());
    await expectEveryFile(bytes);
    const saved = new MemoryOutput();
    await saveIndex(bytes, saved);
    await expectEveryFile(bytes, { indexFile: saved.bytes(), engine: "zlib" });
    const input = counted(bytes);
    await get(input, files[41].path, { indexFile: saved.bytes() });
    expect(input.taken).toBeLessThan(input.size / 2);
    expect(await unpack(bytes, { indexFile: saved.bytes() })).toHaveLength(files.length);
  });

  test("checkpoints take the place of a temporary copy", () => {
    const cwd = scratch({ f: prose(12_000_000), g: "last" });
    run("tar", ["czf", "a.tgz", "f", "g"], { cwd });
    const program = `require("${import.meta.dirname}/../../dist/cjs/index.js").openArchive("a.tgz")
      .then((archive) => archive.get("g")).then((entry) => entry.text()).then(console.log)`;
    expect(run("node", ["-e", program], { cwd, env: { TMPDIR: `${cwd}/none` } }).text).toBe("last\n");
  });

  test("an index file for another archive, or for none, is refused", async () => {
    const saved = new MemoryOutput();
    await saveIndex(zlib.gzipSync(await plain()), saved);
    const other = await pack(files.slice(1), { format: "tar.gz" });
    expect((await failureOf(unpack(other, { indexFile: saved.bytes() }))).message).toContain("another archive");
    expect((await failureOf(unpack(other, { indexFile: other }))).message).toContain("not an index");
    for (const format of ["tar", "tar.bz2"]) {
      const input = await pack(files.slice(0, 2), { format });
      expect(await failureOf(saveIndex(input, new MemoryOutput()))).toMatchObject({ code: "unsupported" });
      expect(await failureOf(unpack(input, { indexFile: saved.bytes() }))).toMatchObject({ name: "ArchiveError" });
    }
  });

  testWith("tar")("an entry that takes fields from a global header is entered as it is listed", async () => {
    const cwd = scratch(Object.fromEntries(files.map(({ path, content }) => [path, content])));
    run("tar", ["czf", "a.tgz", "--format=pax", "--pax-option=uname=global,delete=atime", "d0", "d1", "d2"], { cwd });
    await saveIndex(`${cwd}/a.tgz`, `${cwd}/a.index`);
    await expectEveryFile(`${cwd}/a.tgz`, { indexFile: `${cwd}/a.index` });
    expect(await entriesOf(`${cwd}/a.tgz`)).toEqual(await entriesOf(`${cwd}/a.tgz`, { index: false }));
  });

  testWith("xz")("xz is entered by its blocks", async () => {
    const large = await pack([{ path: "large", content: noise(3_000_000) }, ...files.slice(0, 3)], { format: "tar" });
    const input = counted(run("xz", ["-0", "--block-size=100000"], { input: large }).stdout);
    expect(sameBytes(await get(input, files[1].path), files[1].content)).toBe(true);
    expect(input.taken).toBeLessThan(input.size / 3);
    await expectEveryFile(run("xz", ["-0", "--block-size=50000", "--check=sha256"], { input: await plain() }).stdout);
  });

  testWith("zstd")("zstd is entered by another writer's seek table, with the checksums that it holds", async () => {
    const tar = await plain();
    const pieces = [0, 400_000, 800_000].map((at) => tar.subarray(at, at === 800_000 ? undefined : at + 400_000));
    const frames = pieces.map((input) => run("zstd", ["--no-check"], { input }).stdout);
    const sums = pieces.map((input) => Buffer.from(run("zstd", [], { input }).stdout.subarray(-4)).readUint32LE());
    const seekable = () => {
      const records = frames.flatMap((frame, i) => [frame.length, pieces[i].length, sums[i]]);
      const table = Uint32Array.of(0x184d2a5e, records.length * 4 + 9, ...records, frames.length);
      return join(...frames, new Uint8Array(table.buffer), "\x80\xb1\xea\x92\x8f");
    };
    await expectEveryFile(seekable());
    sums[1]++;
    expect(await failureOf(convert(seekable(), new MemoryOutput(), { format: "tar" }))).toMatchObject({
      code: "checksum",
    });
  });
});
