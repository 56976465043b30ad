import fs from "node:fs";
import zlib from "node:zlib";
import {
  convert,
  createArchive,
  failureOf,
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
    streamed: repeated("ab", 9 * MIB),
  };
  const source = scratch({ ...files, run: "#!/bin/sh", link: { link: "run" }, hollow: null });
  const entries = [
    ...Object.entries(files).map(([path, content]) => ({ path, content, mtime })),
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
  expect(run("python3", ["-m", "zipfile", "-t", file]).text).toBe("Done testing\n");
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
