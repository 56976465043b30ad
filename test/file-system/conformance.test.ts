// One test for every format and input: the file system answers as node:fs does on the extracted tree.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";
import fc from "fast-check";
import {
  extract,
  gather,
  inChunks,
  join,
  noise,
  openFileSystem,
  pack,
  prose,
  registry,
  run,
  sameBytes,
  scratch,
  testWith,
} from "testkit";
import { expect, test } from "vitest";
import { cabinet, mszip } from "../../packages/format-cab/test/build.ts";
import { archive as lha, member } from "../../packages/format-lha/test/build.ts";
import { buildRar } from "../../packages/format-rar/test/writer/index.ts";
import * as tar from "../../packages/format-tar/test/blocks.ts";
import { serve } from "../../packages/http/test/server.ts";

const mtime = new Date("2021-03-04T05:06:08Z");
const FILES = [
  { path: "README.md", content: prose(700), mode: 0o644 },
  { path: "empty", content: new Uint8Array(0), mode: 0o600 },
  { path: "bin/run", content: noise(70_001), mode: 0o755 },
  { path: "a/b/caf\u00e9 \u65e5.txt", content: prose(40_000, 2), mode: 0o644 },
];
const ENTRIES = [
  ...FILES,
  { path: "hollow", type: "directory", mode: 0o750 },
  { path: "a/twin", type: "hardlink", linkTarget: "README.md" },
  { path: "a/up", type: "symlink", linkTarget: "../bin/run" },
  { path: "short", type: "symlink", linkTarget: "a/b" },
  { path: "dangling", type: "symlink", linkTarget: "none" },
  { path: "loop", type: "symlink", linkTarget: "loop" },
].map((entry) => ({ mtime, ...entry }));

const digest = (bytes) => `${bytes.length} bytes, ${createHash("sha1").update(bytes).digest("hex")}`;
const kindOf = (one) => ["isFile", "isDirectory", "isSymbolicLink"].find((is) => one[is]());
const described = (stats) => (stats.isDirectory() ? "directory" : [kindOf(stats), stats.size, stats.nlink]);

/** Each takes a thing like node:fs/promises, a path in it and its root. */
const QUESTIONS = {
  readFile: async (system, file) => digest(await system.readFile(file)),
  readdir: async (system, file) => (await system.readdir(file)).sort(),
  dirents: async (system, file) =>
    (await system.readdir(file, { withFileTypes: true })).map((one) => `${one.name} ${kindOf(one)}`).sort(),
  async opendir(system, file) {
    const names = [];
    for await (const { name } of await system.opendir(file)) names.push(name);
    return names.sort();
  },
  stat: async (system, file) => described(await system.stat(file)),
  lstat: async (system, file) => described(await system.lstat(file)),
  readlink: (system, file) => system.readlink(file),
  realpath: async (system, file, root) => (await system.realpath(file)).slice(root.length) || "/",
  access: (system, file) => system.access(file),
  async open(system, file) {
    const handle = await system.open(file);
    const read = async (length, position) => {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(length + 2), 2, length, position);
      return digest(buffer.subarray(2, 2 + bytesRead));
    };
    try {
      const parts = [];
      for (const [length, position] of [[5], [9, 33_000], [300], [9, 2], [9, 11], [50_000, 30_000], [1, 1e6]]) {
        parts.push(await read(length, position ?? null));
      }
      return [...parts, digest(await handle.readFile())];
    } finally {
      await handle.close();
    }
  },
  async ranges(system, file) {
    const ranges = [{}, { start: 3 }, { end: 0 }, { start: 32_760, end: 32_790 }, { start: 600, end: 1e6 }];
    const read = async (range) => digest(await gather(system.createReadStream(file, range)));
    return Promise.all(ranges.map(read));
  },
};

async function answersOf(system, root, paths, questions) {
  const answers = {};
  const ask = async (name, file) => {
    answers[`${name} ${file}`] = await QUESTIONS[name](system, `${root}/${file}`, root).catch(({ code }) => ({ code }));
  };
  await Promise.all(questions.flatMap((name) => paths.map((file) => ask(name, file))));
  return answers;
}

const onDisk = { ...fs.promises, createReadStream: fs.createReadStream };

function pathsIn(root, below = "") {
  return fs.readdirSync(path.join(root, below), { withFileTypes: true }).flatMap((one) => {
    const file = path.join(below, one.name);
    return one.isDirectory() ? [file, ...pathsIn(root, file)] : [file];
  });
}

async function conforms(bytes, { input = bytes, options, questions = Object.keys(QUESTIONS), more = [] } = {}) {
  const root = scratch();
  await extract(bytes, root, { ...options, exactModes: true, onError() {} });
  const present = pathsIn(root);
  const paths = ["", "none", ...more, ...present.flatMap((file) => [file, `${file}/`, `${file}/none`])];
  const archive = await openFileSystem(input, options);
  try {
    expect(await answersOf(archive, "", paths, questions)).toEqual(await answersOf(onDisk, root, paths, questions));
    const listed = await archive.readdir("/", { recursive: true, withFileTypes: true });
    expect(listed.map(({ parentPath, name }) => path.join(parentPath, name).slice(1)).sort()).toEqual(present.sort());
    return { root, present, archive, stats: await Promise.all(present.map((file) => archive.lstat(file))) };
  } finally {
    await archive.close();
  }
}

const DETOURS = ["short/../twin", "./a//b/.", "bin/run/..", "none/../bin", "short/caf\u00e9 \u65e5.txt"];
// A manifest has no contents, and shar no reader.
const WRITTEN = registry.formats.filter(
  ({ name, loadWriter }) => loadWriter && !["raw", "shar", "mtree"].includes(name),
);

test.each(WRITTEN.map(({ name }) => name))("%s", async (format) => {
  const entries = format.startsWith("ar") ? ENTRIES.filter((entry) => !entry.path.includes("/")) : ENTRIES;
  const bytes = await pack(entries, { format, allowLoss: true, metadata: "all" });
  const { root, present, archive, stats } = await conforms(bytes, { more: DETOURS });
  expect(present).toContain("README.md");
  for (const entry of archive.entries.filter(({ type }) => type === "file" || type === "directory")) {
    const index = present.indexOf(path.normalize(entry.path));
    if (index < 0) continue;
    const real = fs.lstatSync(path.join(root, entry.path));
    if (entry.mode !== undefined) expect(stats[index].mode).toBe(real.mode);
    if (entry.mtime) expect(stats[index].mtime).toEqual(real.mtime);
  }
});

const ASCII = FILES.slice(0, 3);
const cabFiles = ASCII.map(({ path, content }, i) => ({
  name: path,
  size: content.length,
  offset: join(...ASCII.slice(0, i).map((file) => file.content)).length,
}));

test.each([
  ["rar", () => buildRar(FILES, { method: "rar5" })],
  ["solid rar", () => buildRar(FILES, { method: "rar5", solid: true })],
  [
    "cab",
    () => cabinet([mszip(join(...ASCII.map(({ content }) => content)))], [...cabFiles, { name: "again", size: 99 }]),
  ],
  ["lha", () => lha(...ASCII.map(({ path, content }) => member(1, path, content)))],
])("%s", async (_, build) => {
  expect((await conforms(await build())).present).toContain("bin/run");
});

test.each([
  ["one compressed file", () => zlib.gzipSync(prose(50_000)), { readAs: "raw" }],
  ["a stored zip", () => pack(FILES, { format: "zip", level: 0 })],
  ["a zip read forward", () => pack(FILES, { format: "zip" }), { stream: true }],
  ["an encrypted zip", () => pack(FILES, { format: "zip", level: 0, password: "p" }), { password: "p" }],
  ["an encrypted 7z", () => pack(FILES, { format: "7z", password: "p" }), { password: "p" }],
  ["a raft.gz", () => pack(ENTRIES, { format: "raft.gz" })],
  ["a tar.zst", () => pack(ENTRIES, { format: "tar.zst" })],
  ["a tar.xz", () => pack(ENTRIES, { format: "tar.xz" })],
])("%s", async (_, build, options) => {
  expect((await conforms(await build(), { options })).present).not.toEqual([]);
});

test.each(["raft.gz", "tar.gz", "tar.zst"])("a %s with an index", async (format) => {
  const filler = { path: "a/filler", content: Buffer.alloc(1_015_000, "filler") };
  const bytes = await pack([filler, ...ENTRIES], { format, index: true, metadata: "all" });
  expect((await conforms(bytes, { more: DETOURS })).present).toContain("a/twin");
});

test("a manifest has all but the contents", async () => {
  await using archive = await openFileSystem(await pack(ENTRIES, { format: "mtree", allowLoss: true }));
  expect(await archive.stat("a/up")).toMatchObject({ size: 70_001, mode: 0o100755, mtime });
  await expect(archive.readFile("a/up")).rejects.toMatchObject({ name: "ArchiveError", code: "unsupported" });
});

test.each(
  ["zip", "tgz", "7z"].flatMap((format) =>
    Object.entries({
      "a path": (bytes) => `${scratch({ file: bytes })}/file`,
      "a Blob": (bytes) => new Blob([bytes]),
      "a stream": (bytes) => inChunks(bytes, [5000]),
      "a URL": async (bytes) => (await serve(bytes)).url,
    }).map(([kind, inputOf]) => [format, kind, inputOf]),
  ),
)("%s from %s", async (format, _, inputOf) => {
  const bytes = await pack(ENTRIES, { format, allowLoss: true });
  await conforms(bytes, { input: await inputOf(bytes), questions: ["readFile", "ranges", "stat"] });
});

testWith("bsdtar", "7z")("archives of other tools", async () => {
  const cwd = scratch();
  await extract(await pack(ENTRIES, { format: "tar" }), `${cwd}/t`);
  run("7z", ["a", "-snl", "a.7z", "t"], { cwd });
  for (const name of ["a.zip", "a.iso", "a.cpio", "a.tgz"]) run("bsdtar", ["caf", name, "t"], { cwd });
  for (const name of ["a.7z", "a.zip", "a.iso", "a.cpio", "a.tgz"]) {
    expect((await conforms(fs.readFileSync(`${cwd}/${name}`))).present).toContain("t/a/up");
  }
});

test("any clash of names ends as it does on the disk", () => {
  const name = fc.array(fc.constantFrom("a", "b"), { minLength: 1, maxLength: 3 }).map((parts) => parts.join("/"));
  const entry = fc.oneof(
    { weight: 3, arbitrary: fc.record({ path: name, content: fc.string({ minLength: 1 }) }) },
    fc.record({ path: name.map((path) => `a/../${path}`), content: fc.constant("unsafe") }),
    fc.record({ path: name, type: fc.constantFrom("directory", "fifo") }),
    { weight: 2, arbitrary: fc.record({ path: name, type: fc.constantFrom("symlink", "hardlink"), linkTarget: name }) },
  );
  return fc.assert(
    fc.asyncProperty(fc.array(entry, { maxLength: 9, size: "max" }), async (entries) => {
      await conforms(await pack(entries, { format: "tar" }), { questions: ["readFile", "lstat", "realpath"] });
    }),
  );
});

test("any part of a sparse file has its bytes", () => {
  const extents = fc.array(fc.tuple(fc.nat(2000), fc.integer({ min: 1, max: 2000 })), { minLength: 1, maxLength: 4 });
  return fc.assert(
    fc.asyncProperty(extents, fc.nat(900), fc.nat(9000), fc.nat(5000), async (gaps, tail, start, more) => {
      const data = gaps.map(([, length], i) => noise(length, i + 1));
      const whole = join(...gaps.flatMap(([gap], i) => [new Uint8Array(gap), data[i]]), new Uint8Array(tail));
      const lengthOf = (some) => some.flat().reduce((sum, length) => sum + length, 0);
      const map = gaps.map(([gap, length], i) => [lengthOf(gaps.slice(0, i)) + gap, length]);
      const header = tar.records([`GNU.sparse.size=${whole.length}`, `GNU.sparse.map=${map}`]);
      const bytes = join(header, tar.member("f", join(...data)), tar.END);
      await using archive = await openFileSystem(bytes);
      expect(archive.entries[0].sparse).toBeDefined();
      const part = await gather(archive.stream("f", { start, end: start + more }));
      expect(sameBytes(part, whole.subarray(start, start + more + 1))).toBe(true);
    }),
  );
});
