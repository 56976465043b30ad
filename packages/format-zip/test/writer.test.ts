import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import {
  archiveSize,
  convert,
  createArchive,
  failureOf,
  gather,
  inChunks,
  join,
  MemoryOutput,
  noise,
  pack,
  prose,
  run,
  sameBytes,
  scratch,
  snapshot,
  streamArchive,
  testWith,
  textOf,
  unpack,
} from "testkit";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildZip } from "./build.ts";

const ZIP = { format: "zip" };
const MIB = 1 << 20;
const TEXT = prose(50_000);
const repeated = (bytes, length) => Buffer.alloc(length, bytes);
const firstHeader = (bytes) => {
  const view = Buffer.from(bytes.subarray(0, 30));
  return { descriptor: (view[6] & 8) !== 0, method: view.readUInt16LE(8), extraLength: view.readUInt16LE(28) };
};

function useZone(zone) {
  const { TZ } = process.env;
  process.env.TZ = zone;
  onTestFinished(() => void (TZ === undefined ? delete process.env.TZ : Object.assign(process.env, { TZ })));
}

async function lossesOf(entry) {
  const output = new MemoryOutput();
  const archive = await createArchive(output, ZIP);
  await archive.add({ path: "a", ...entry });
  return { losses: (await archive.close()).losses, read: (await unpack(output.bytes()))[0] };
}

testWith(
  "unzip",
  "7z",
  "bsdtar",
  "python3",
)("other tools extract the same tree", async () => {
  const mtime = new Date(1_600_000_001_000);
  const files = {
    "d/text": TEXT,
    "d/日本": "short",
    empty: "",
    blocks: repeated(TEXT, MIB + 1),
    streamed: repeated("ab", 4 * MIB + 2),
  };
  const source = scratch({ ...files, run: "#!/bin/sh", link: { link: "run" }, hollow: null });
  const entries = [
    ...Object.entries(files).map(([path, content]) => ({
      path,
      content: path === "streamed" ? [content].values() : content,
      mtime,
    })),
    { path: "run", content: "#!/bin/sh", mode: 0o755, mtime },
    { path: "link", type: "symlink", linkTarget: "run" },
    { path: "hollow", type: "directory" },
  ];
  const file = `${scratch({ "a.zip": await pack(entries, ZIP) })}/a.zip`;
  const commands = [
    ["unzip", "-q", file],
    ["7z", "x", "-snl", file],
    ["bsdtar", "-xf", file],
    ["sh", "-c", 'cat "$0" | bsdtar -xf -', file],
  ];
  for (const [tool, ...args] of commands) {
    const cwd = scratch();
    run(tool, args, { cwd, env: { TZ: "Asia/Tokyo" } });
    expect(snapshot(cwd), tool).toEqual(snapshot(source));
    expect(fs.statSync(`${cwd}/run`), tool).toMatchObject({ mode: 0o100755, mtime });
  }
  expect(run("python3", ["-S", "-m", "zipfile", "-t", file]).text).toBe("Done testing\n");
});

test("an empty archive is its end record", async () => {
  expect(await pack([], ZIP)).toEqual(buildZip([]));
});

test.each([
  "1601-06-01",
  "1899-01-01",
  "1969-12-31",
  "1970-01-01",
  "1979-01-01",
  "2039-01-01",
  "2107-06-01",
  "9999-01-01",
])("a time in %s is kept", async (day) => {
  const mtime = new Date(`${day}T00:00:01Z`);
  expect(await lossesOf({ mtime })).toEqual({ losses: {}, read: expect.objectContaining({ mtime }) });
});

test("what does not fit is reported", async () => {
  expect((await lossesOf({ mtime: new Date("1500-01-01") })).losses).toEqual({ mtime: 1 });
  expect((await lossesOf({ comment: "c".repeat(70_000) })).losses).toEqual({ comment: 1 });
  expect((await lossesOf({ uid: 5 })).losses).toEqual({ ownerIds: 1 });
  expect((await failureOf(pack([{ path: "n".repeat(65_536) }], ZIP))).message).toContain("longer than 65535");
});

test("names, modes and ids that yazl would refuse or change are kept", async () => {
  for (const entry of [{ path: "a\\b" }, { path: "../up" }, { path: "c:d" }, { mode: 0 }, { uid: 2 ** 40, gid: 0 }]) {
    expect((await lossesOf(entry)).read).toMatchObject(entry);
  }
});

test("the DOS time is local, unless the archive is to be reproducible", async () => {
  const entries = [{ path: "a", content: TEXT, mtime: new Date("2020-01-01T12:00:00Z") }];
  const outputs = [];
  for (const [zone, hour] of [
    ["UTC", 12],
    ["Asia/Tokyo", 21],
    ["America/Los_Angeles", 4],
  ]) {
    useZone(zone);
    expect((await pack(entries, ZIP))[11] >> 3).toBe(hour);
    outputs.push(await pack(entries, { ...ZIP, reproducible: true }));
  }
  expect(outputs.map((bytes) => sameBytes(bytes, outputs[0]))).toEqual([true, true, true]);
});

test("the bytes do not depend on threads, on chunks or on knowing the size", async () => {
  const content = repeated(TEXT, MIB);
  const write = (given, threads) => pack([{ path: "a", content: given }], { ...ZIP, reproducible: true, threads });
  expect(sameBytes(await write(content, 1), await write(inChunks(content, [70_001, 3]), 4))).toBe(true);
});

test("the level and the engine are used", async () => {
  const sizes = [];
  for (const options of [{ level: 0 }, { level: 1 }, { level: 9 }, { level: 9, engine: "fflate" }]) {
    const bytes = await pack([{ path: "a", content: TEXT }], { ...ZIP, ...options });
    expect(sameBytes((await unpack(bytes))[0].content, TEXT)).toBe(true);
    sizes.push(bytes.length);
  }
  expect(sizes[0] > TEXT.length && sizes[0] > sizes[1] && sizes[1] > sizes[2] && sizes[2] !== sizes[3]).toBe(true);
  expect((await failureOf(pack([], { ...ZIP, level: 10 }))).code).toBe("usage");
});

test.each([
  ["noise", () => noise(5000), 0],
  ["a gzip file", () => zlib.gzipSync(TEXT), 0],
  ["a large picture, also without a descriptor", () => join("\xff\xd8\xff", repeated(noise(100_003), 9 * MIB)), 0],
  ["a zip of stored text", () => buildZip([{ name: "a", content: TEXT }]), 8],
  ["evenly spread bytes that repeat", () => repeated(noise(9973), 200_000), 8],
])("the method for %s", async (_, make, method) => {
  const content = make();
  const bytes = await pack(
    [
      { path: "a", content },
      { path: "b", content: "after" },
    ],
    ZIP,
  );
  expect(firstHeader(bytes)).toMatchObject({ method, descriptor: false });
  const [first, second] = await unpack(bytes);
  expect([sameBytes(first.content, content), textOf(second.content)]).toEqual([true, "after"]);
});

async function written(entries, options = ZIP) {
  const codes = [];
  const bytes = await pack(entries, { ...options, onWarning: ({ code }) => codes.push(code) });
  const read = await unpack(bytes);
  return { bytes, read, codes, paths: read.map(({ path }) => path) };
}

test("names are relative, and the root has no entry", async () => {
  const names = ["./", "/", "./a", "/b", "c//d/./e", "./f/"];
  expect(await written(names.map((path) => ({ path })))).toMatchObject({ paths: ["a", "b", "c/d/e", "f"], codes: [] });
  expect((await failureOf(pack([{ path: ".", content: "x" }], ZIP))).code).toBe("unsupported");
});

test("of a name that comes twice only the later is listed, with a warning", async () => {
  const entries = [
    { path: "a", content: "old" },
    { path: "d/" },
    { path: "b" },
    { path: "d/" },
    { path: "./a", content: "new" },
  ];
  const { read, paths, codes } = await written(entries);
  expect([paths, textOf(read[2].content), codes]).toEqual([["b", "d", "a"], "new", ["duplicate-name"]]);
  expect(await written([{ path: "a" }, { path: "a/" }])).toMatchObject({ read: [{ type: "directory" }], codes });
});

test("an entry's compression is honoured, whatever it gains", async () => {
  const entries = [
    { path: "a", content: TEXT, compression: "stored" },
    { path: "b", content: join(repeated(TEXT, MIB)), compression: "stored" },
    { path: "c", content: join(), compression: "deflate" },
    { path: "d", content: noise(600_000), compression: "deflate" },
  ];
  const { read } = await written(entries);
  expect(read.map(({ compression, content }, i) => sameBytes(content, entries[i].content) && compression)).toEqual([
    "stored",
    "stored",
    "deflate",
    "deflate",
  ]);
  expect((await failureOf(pack([{ path: "a", compression: "store" }], ZIP))).hint).toContain('"stored"');
});

describe("content of unknown size", () => {
  const content = repeated(noise(100_003), 5 * MIB);
  const entry = (compression) => ({ path: "a", compression, content: inChunks(content, [MIB]) });

  test.each([undefined, 0])("is never stored with a descriptor at level %s", async (level) => {
    const { bytes, read } = await written([entry()], { ...ZIP, level });
    expect([firstHeader(bytes), sameBytes(read[0].content, content)]).toMatchObject([
      { method: 8, descriptor: true },
      true,
    ]);
  });

  test("is stored on request: in a file with a complete header, and else with a warning", async () => {
    const file = `${scratch()}/a.jar`;
    const archive = await createArchive(file);
    await archive.addAll([entry("stored"), { path: "META-INF/MANIFEST.MF" }]);
    await archive.close();
    const [, read] = await unpack(file, { stream: true });
    expect([read.compression, read.size, sameBytes(read.content, content)]).toEqual(["stored", content.length, true]);
    expect((await written([entry("stored")])).codes).toEqual(["stored-descriptor"]);
  });

  test.each(["a", "META-INF/a"])("is streamed, and stopped by a cancel: %s", async (path) => {
    let [taken, stopped] = [0, false];
    function* endless() {
      try {
        for (; ; taken++) yield content.subarray(0, MIB);
      } finally {
        stopped = true;
      }
    }
    const reader = streamArchive([{ path, content: endless() }], { ...ZIP, level: 0, threads: 2 }).getReader();
    expect(textOf((await reader.read()).value.subarray(0, 2))).toBe("PK");
    await reader.cancel();
    expect([taken < 12, stopped]).toEqual([true, true]);
  });
});

describe("archiveSize", () => {
  const lengthOf = async (entries, options) => (await gather(streamArchive(entries, options))).length;

  test("is exact for stored entries, encrypted or not", async () => {
    const path = fc.constantFrom("a", "./a", "é\\", "d/", "mimetype", "META-INF/", "META-INF/MANIFEST.MF");
    const fields = { mode: fc.nat(0o777), comment: fc.string(), mtime: fc.date({ noInvalidDate: true }) };
    const entry = fc.record({ path, length: fc.constantFrom(0, 100, 600_000), ...fields }, { requiredKeys: ["path"] });
    const method = fc.constantFrom(undefined, "aes", "zipcrypto");
    const isExact = async (shapes, method) => {
      const entries = shapes.map(({ length, ...rest }) =>
        rest.path.endsWith("/") ? rest : { ...rest, content: new Uint8Array(length) },
      );
      const options = { ...ZIP, level: 0, encrypt: method && { password: "pw", method } };
      expect(await archiveSize(entries, options)).toBe(await lengthOf(entries, options));
    };
    await fc.assert(fc.asyncProperty(fc.array(entry, { maxLength: 4 }), method, isExact));
  });

  test("counts Zip64's fields and records", async () => {
    const size = 2 ** 32;
    const [nameAndTime, descriptor] = [1 + 9, 24];
    const records = 30 + nameAndTime + 20 + descriptor + (46 + nameAndTime + 28) + (56 + 20 + 22);
    expect(await archiveSize([{ path: "a", size, content: () => "", compression: "stored" }], ZIP)).toBe(
      size + records,
    );
  });

  test("is unknown where anything is deflated", async () => {
    expect(await archiveSize({ a: TEXT }, ZIP)).toBeUndefined();
    const stored = [{ path: "a", content: TEXT, compression: "stored" }];
    expect(await archiveSize(stored, ZIP)).toBe(await lengthOf(stored, ZIP));
  });
});

test("a jar starts with META-INF/ and its manifest", async () => {
  const entries = ["App/", "App/A.class", "META-INF/", "META-INF/LICENSE", "META-INF/MANIFEST.MF", "z"].map((path) => ({
    path,
  }));
  const front = ["META-INF", "META-INF/MANIFEST.MF"];
  expect((await written(entries, { format: "jar" })).paths).toEqual([
    ...front,
    "App",
    "App/A.class",
    "META-INF/LICENSE",
    "z",
  ]);
  expect((await written(entries.slice(2))).paths).toEqual([...front, "META-INF/LICENSE", "z"]);
  expect((await written(entries)).codes).toEqual(["manifest-not-first"]);
  expect((await written(entries.slice(0, 2), { format: "jar" })).paths).toEqual(["App", "App/A.class"]);
});

test("a name that is not UTF-8 keeps its bytes, with a warning", async () => {
  const rawPath = join("caf\xe9");
  expect(await written([{ path: "caf\udce9" }])).toMatchObject({ read: [{ rawPath }], codes: ["name-bytes"] });
});

describe("mimetype", () => {
  const mimetype = { path: "./mimetype", content: "application/epub+zip", uid: 1, gid: 1 };
  const chapter = (path) => ({ path, content: TEXT });

  async function expectFirst(bytes, paths) {
    expect(textOf(bytes.subarray(30, 58))).toBe("mimetypeapplication/epub+zip");
    expect(firstHeader(bytes)).toEqual({ method: 0, descriptor: false, extraLength: 0 });
    expect((await unpack(bytes)).map(({ path }) => path)).toEqual(["mimetype", ...paths]);
  }

  test("stays first and stored", async () => {
    await expectFirst(await pack([{ path: ".", type: "directory" }, mimetype, chapter("a")], ZIP), ["a"]);
  });

  test("moves to the front of an output that is named as a document", async () => {
    const input = await pack([chapter("a"), chapter("b"), mimetype, chapter("c")], { format: "tar" });
    for (const name of ["book.epub", "letter.odt"]) {
      const file = `${scratch()}/${name}`;
      await convert(input, file);
      await expectFirst(fs.readFileSync(file), ["a", "b", "c"]);
    }
  });

  test("moves to the front of any output whose entries look like a document's", async () => {
    await expectFirst(await pack([chapter("META-INF/container.xml"), mimetype], ZIP), ["META-INF/container.xml"]);
  });

  test("otherwise gives a warning, and may also never come", async () => {
    const warnings = [];
    await pack([chapter("a"), mimetype], { ...ZIP, onWarning: ({ code }) => warnings.push(code) });
    expect(warnings).toEqual(["mimetype-not-first"]);
    expect(await unpack(await pack([chapter("META-INF/a"), chapter("b")], ZIP))).toHaveLength(2);
  });
});

test.each([
  [1, 64 * MIB],
  [1024, 64 * 1024],
])("a stalled output stops %i entries of %i bytes", async (count, size) => {
  const chunk = noise(64 * 1024);
  let taken = 0;
  async function* content() {
    for (let left = size; left > 0; left -= chunk.length, taken += chunk.length) yield chunk;
  }
  const stall = new Error("stalled");
  const write = () => new Promise((_, reject) => setTimeout(reject, 50, stall));
  const archive = await createArchive({ write }, { ...ZIP, level: 0, threads: 2 });
  const addAll = async () => {
    for (let i = 0; i < count; i++) await archive.add({ path: `f${i}` }, content());
  };
  expect((await failureOf(addAll())).cause).toBe(stall);
  expect(taken).toBeLessThan(20 * MIB);
});

test("content that fails rejects the call", async () => {
  async function* failing() {
    yield repeated(TEXT, MIB);
    throw new Error("unplugged");
  }
  expect((await failureOf(pack([{ path: "a", content: failing() }], ZIP))).message).toContain("unplugged");
});
