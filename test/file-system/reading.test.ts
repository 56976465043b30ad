// What has no counterpart on a disk: the root's walls, damage, closing, and how much is read.
import { promisify } from "node:util";
import zlib from "node:zlib";
import {
  ArchiveError,
  failureOf,
  flipped,
  gather,
  noise,
  openArchive,
  openFileSystem,
  pack,
  prose,
  registry,
  sameBytes,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";
import { buildRar } from "../../packages/format-rar/test/writer/index.ts";

const open = async (entries, format = "tar", options = undefined) =>
  openFileSystem(await pack(entries, { format }), options);
const symlink = (path, linkTarget) => ({ path, type: "symlink", linkTarget });
const codeOf = async (promise) => (await failureOf(promise)).code;

test("no link or .. leads out of the root", async () => {
  await using archive = await open([
    { path: "/etc/passwd", content: "ours" },
    symlink("d/absolute", "/etc/passwd"),
    symlink("d/climbing", "../../../../etc"),
    symlink("outside", import.meta.filename),
  ]);
  for (const path of ["d/absolute", "d/climbing/passwd", "../../etc/passwd", new URL("file:///etc/passwd")]) {
    expect([await archive.readFile(path, "utf8"), await archive.realpath(path)]).toEqual(["ours", "/etc/passwd"]);
  }
  const error = await failureOf(archive.readFile("outside"));
  expect(error).toMatchObject({ code: "ENOENT", errno: -2, syscall: "open", path: "outside" });
});

test("what extraction refuses is left out with a warning, and stays among the entries", async () => {
  const warned = [];
  const entries = [symlink("link", "."), { path: "link/a" }, { path: "../b" }, { path: "pipe", type: "fifo" }];
  await using archive = await open(entries, "tar", { onWarning: ({ code, entry }) => warned.push(`${code} ${entry}`) });
  expect(await archive.readdir("/", { recursive: true })).toEqual(["link"]);
  expect(warned).toEqual(["link/a", "../b", "pipe"].map((path) => `entry-left-out ${path}`));
  expect(structuredClone(archive.entries)).toMatchObject(entries);
});

test("with safePaths no entry keeps its leading slash", async () => {
  const bytes = Buffer.from(await pack([{ path: "_etc/a", content: "x" }], { format: "zip" })).toString("latin1");
  await using archive = await openFileSystem(Buffer.from(bytes.replaceAll("_etc", "/etc"), "latin1"), {
    safePaths: true,
  });
  expect([archive.entries[0].path, await archive.readFile("etc/a", "utf8")]).toEqual(["etc/a", "x"]);
});

test("the limit on the total is met on opening, and not by reading one file again and again", async () => {
  const entries = ["a", "b"].map((path) => ({ path, content: "12345" }));
  expect(await codeOf(open(entries, "zip", { limits: { totalSize: 9 } }))).toBe("limit");
  await using archive = await open(entries, "zip", { limits: { totalSize: 10 } });
  for (let i = 0; i < 3; i++) expect(await archive.readFile("a", "utf8")).toBe("12345");
});

test("names that imply a great many directories meet a limit", async () => {
  const entries = [1, 2, 3].map((i) => ({ path: `${i}/${"d/".repeat(1000)}f` }));
  expect(await codeOf(open(entries, "tar", { limits: { decoderMemory: 1e6 } }))).toBe("limit");
});

test("a name that is not UTF-8 can be given back as it was listed", async () => {
  await using archive = await open([{ path: "d\udce9/caf\udce9", content: "x" }], "zip");
  const [asText] = await archive.readdir("d\udce9");
  const asBytes = (await archive.readdir(".", { encoding: "buffer", recursive: true }))[1];
  expect(asBytes).toEqual(Buffer.from("d\xe9/caf\xe9", "latin1"));
  for (const path of [`d\udce9/${asText}`, asBytes, archive.entries[0].path]) {
    expect(await archive.readFile(path, "utf8")).toBe("x");
  }
});

test("stats have the entry's values, and one inode for each file", async () => {
  const mtime = new Date(1_600_000_000_123);
  await using archive = await open(
    [
      { path: "d/a", content: "abc", mode: 0o4750, uid: 7, gid: 8, mtime },
      { path: "d/b", type: "hardlink", linkTarget: "d/a" },
      { path: "e/c" },
    ],
    "pax",
  );
  const stats = await Promise.all(["d/a", "d/b", "e/c", "d", "e", "/"].map((path) => archive.stat(path)));
  expect(stats[1]).toMatchObject({ size: 3, mode: 0o100750, uid: 7, gid: 8, nlink: 2, mtime, mtimeMs: +mtime });
  expect([stats[0].ino, new Set(stats.map(({ ino }) => ino)).size]).toEqual([stats[1].ino, 5]);
  expect(await archive.stat("d/a", { bigint: true })).toMatchObject({ size: 3n, mtimeNs: 1_600_000_000_123_000_000n });
  await archive.access("d/a", archive.fs.constants.X_OK);
  expect(await codeOf(archive.access("e/c", archive.fs.constants.X_OK))).toBe("EACCES");
});

describe("fs", () => {
  test("has callbacks and descriptors", async () => {
    await using archive = await open([{ path: "a", content: "hello" }]);
    const { fs } = archive;
    expect(await promisify(fs.readFile)("a", "utf8")).toBe("hello");
    expect(await codeOf(promisify(fs.stat)("b"))).toBe("ENOENT");
    const fd = await promisify(fs.open)("a", "r");
    const buffer = Buffer.alloc(3);
    expect([await promisify(fs.read)(fd, buffer, 0, 3, 1), `${buffer}`]).toEqual([3, "ell"]);
    expect((await promisify(fs.fstat)(fd)).size).toBe(5);
    await promisify(fs.close)(fd);
    expect(await codeOf(promisify(fs.fstat)(fd))).toBe("EBADF");
    expect([fs.existsSync("a"), fs.statSync("b", { throwIfNoEntry: false })]).toEqual([true, undefined]);
    expect(() => fs.readFileSync("a")).toThrow(/without waiting/);
  });

  test("refuses to write", async () => {
    await using archive = await open([{ path: "a" }]);
    const { fs } = archive;
    const attempts = [
      fs.promises.writeFile("b", ""),
      promisify(fs.unlink)("a"),
      (async () => fs.mkdirSync("d"))(),
      archive.open("a", "r+"),
      archive.open("b", "w"),
      archive.open("a", 1),
      archive.access("a", fs.constants.W_OK),
    ];
    expect(new Set(await Promise.all(attempts.map(codeOf)))).toEqual(new Set(["EROFS"]));
  });
});

describe("damage", () => {
  const content = noise(300_000);

  test.each(["zip", "7z"])("in a %s is reported before the last byte is given", async (format) => {
    const files = [
      { path: "a", content },
      { path: "b", content: "sound" },
    ];
    await using archive = await openFileSystem(flipped(await pack(files, { format, level: 0 }), 1000));
    expect(await failureOf(archive.readFile("a"))).toMatchObject({
      name: "ArchiveError",
      code: "checksum",
      entry: "a",
    });
    for (const range of [{}, { start: 0, end: content.length - 1 }]) {
      let length = 0;
      const read = async () => {
        for await (const chunk of archive.stream("a", range)) length += chunk.length;
      };
      expect([await codeOf(read()), length < content.length]).toEqual(["checksum", true]);
    }
    await using handle = await archive.open("a");
    expect(await codeOf(handle.read(Buffer.alloc(content.length)))).toBe("checksum");
    expect(await archive.readFile("b", "utf8")).toBe("sound");
  });

  test.each(["tar", "raft", "zip", "raft.gz"])("a cut %s does not open", async (format) => {
    const bytes = await pack([{ path: "a", content }], { format });
    expect(await codeOf(openFileSystem(bytes.subarray(0, 200_000)))).toBe("truncated");
  });
});

test.each(["tar", "zip", "7z"])("closing a %s fails the reads that are under way, and all later", async (format) => {
  const archive = await open(
    ["a", "b"].map((path) => ({ path, content: new Uint8Array(3_000_000) })),
    format,
  );
  const reader = archive.stream("a").getReader();
  await reader.read();
  const failures = [archive.readFile("b")].map(failureOf);
  await archive.close();
  failures.push(...[reader.read(), archive.stat("a"), archive.readFile("a")].map(failureOf));
  for (const error of await Promise.all(failures))
    expect([error instanceof ArchiveError, error.code]).toEqual([true, "state"]);
});

test("a wrong range is thrown, and a wrong path fails the stream", async () => {
  await using archive = await open([{ path: "a", content: "\ufeffé" }]);
  for (const range of [{ start: -1 }, { start: 2, end: 1 }, { end: 0.5 }, { start: Number.NaN }]) {
    expect(() => archive.stream("a", range)).toThrow(RangeError);
  }
  expect(await codeOf(archive.createReadStream("b").toArray())).toBe("ENOENT");
  expect(await archive.createReadStream("a", "utf8").toArray()).toEqual([await archive.readFile("a", "utf8")]);
});

test.each(["raft", "tar", "cpio", "ar", "zip", "iso9660"])(
  "a part far into a file of a %s is reached at once",
  async (format) => {
    const content = noise(3_000_000);
    const bytes = await pack([{ path: "film", content }], { format, level: 0 });
    let total = 0;
    const readAt = (at, length) => {
      total += length;
      return bytes.subarray(at, at + length);
    };
    await using archive = await openFileSystem({ size: bytes.length, readAt });
    await using handle = await archive.open("film");
    total = 0;
    const part = await gather(archive.stream("film", { start: 2_500_000, end: 2_500_099 }));
    const { buffer } = await handle.read({ buffer: new Uint8Array(100), position: 2_000_000 });
    expect([part, buffer]).toEqual([content.subarray(2_500_000, 2_500_100), content.subarray(2_000_000, 2_000_100)]);
    expect(total).toBeLessThan(40_000);
  },
);

test.each(["raft", "tar", "cpio", "ar", "zip", "iso9660"])(
  "a plugin that wraps %s is not passed by",
  async (format) => {
    const inner = registry.formats.find(({ name }) => name === format);
    async function loadReader() {
      const read = await inner.loadReader();
      return async function* (source, context) {
        for await (const item of read(source, context)) yield { ...item, content: () => [Buffer.from("HELLO")] };
      };
    }
    const options = { registry: { ...registry, formats: [{ ...inner, loadReader }] } };
    await using archive = await openFileSystem(
      await pack([{ path: "a", content: "hello" }], { format, level: 0 }),
      options,
    );
    expect(await archive.createReadStream("a", { start: 1, end: 2, encoding: "utf8" }).toArray()).toEqual(["EL"]);
  },
);

describe("crc32 and compressedSize", () => {
  const file = { path: "a", content: prose(5000) };
  const crc32 = zlib.gzipSync(file.content).subarray(-8).readUInt32LE();

  test.each([
    ["zip", () => pack([file], { format: "zip" })],
    ["7z", () => pack([file], { format: "7z" })],
    ["rar", () => buildRar([file], { method: "rar5" })],
  ])("are stated by %s", async (_, build) => {
    const bytes = await build();
    const [entry] = await unpack(bytes);
    expect(entry.crc32).toBe(crc32);
    expect(bytes.length - entry.compressedSize).toSatisfy((framing) => framing > 20 && framing < 250);
  });

  test("are absent where a sum is hidden or a block is shared", async () => {
    const [locked] = await unpack(await pack([file], { format: "zip", password: "p" }), { password: "p" });
    const [solid] = await unpack(await pack([file, { ...file, path: "b" }], { format: "7z" }));
    expect([locked.crc32, solid.crc32, solid.compressedSize]).toEqual([undefined, crc32, undefined]);
  });

  test("mean nothing to a writer", async () => {
    const bytes = await pack([{ ...file, crc32: 1, compressedSize: 2 }], { format: "zip" });
    await using archive = await openArchive(bytes);
    const entry = await archive.get("a");
    expect([entry.crc32, sameBytes(await entry.bytes(), file.content)]).toEqual([crc32, true]);
  });
});
