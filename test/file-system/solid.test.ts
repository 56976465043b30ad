// Solid blocks in any order. The cost is counted in bytes of input, as each pass of a decoder reads them again.

import fs from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import {
  failureOf,
  flipped,
  gather,
  join,
  noise,
  openArchive,
  openFileSystem,
  pack,
  registry,
  run,
  sameBytes,
  scratch,
  testWith,
} from "testkit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { cabinet, mszip } from "../../packages/format-cab/test/build.ts";
import { buildRar } from "../../packages/format-rar/test/writer/index.ts";

const filesOf = (count, size) =>
  Array.from({ length: count }, (_, i) => ({ path: `f${100 + i}`, content: noise(size, i + 1) }));
const FILES = filesOf(40, 3000);

const BUILDERS = {
  "7z": (files) => pack(files, { format: "7z" }),
  rar: (files) => buildRar(files, { method: "rar5", solid: true }),
  cab: (files) =>
    cabinet(
      [mszip(join(...files.map(({ content }) => content)))],
      files.map(({ path, content: { length } }, i) => ({ name: path, size: length, offset: i * length })),
    ),
};

function metered(bytes) {
  const input = { size: bytes.length, passes: 0 };
  input.readAt = (at, length) => {
    input.passes += length / bytes.length;
    return bytes.subarray(at, at + length);
  };
  return input;
}

/** Makes the cache and its steps `times` smaller for this test. */
function shrink(times) {
  const before = globalThis.raftRehearsal;
  globalThis.raftRehearsal = { ...before, shrinks: times };
  onTestFinished(() => {
    globalThis.raftRehearsal = before;
  });
}

const isRight = async (archive, { path, content }) => sameBytes(await archive.readFile(path), content);

async function oneByOne(files, read) {
  const results = [];
  for (const file of files) results.push(await read(file));
  return results;
}

const ORDERS = {
  forwards: oneByOne,
  backwards: (files, read) => oneByOne(files.toReversed(), read),
  "all at once": (files, read) => Promise.all(files.map(read)),
  "backwards, all at once and twice": (files, read) => Promise.all([...files.toReversed(), ...files].map(read)),
};

describe.each(Object.keys(BUILDERS))("%s", (format) => {
  const built = BUILDERS[format](FILES);

  test.each(Object.keys(ORDERS))("is decoded once when it is read %s", async (order) => {
    const input = metered(await built);
    await using archive = await openFileSystem(input);
    input.passes = 0;
    expect(await ORDERS[order](FILES, (file) => isRight(archive, file))).not.toContain(false);
    expect(input.passes).toBeLessThan(1.5);
  });

  test("damage fails each file that it spoils, in that file's name", async () => {
    const bytes = await built;
    const place = Buffer.from(bytes).indexOf(FILES[30].content.subarray(100, 120));
    await using archive = await openFileSystem(flipped(bytes, place < 0 ? Math.floor(bytes.length * 0.76) : place));
    const read = (file) => isRight(archive, file).catch(({ entry, code }) => entry === file.path && code);
    const results = await ORDERS.backwards(FILES, read);
    expect([results.includes(false), results.at(-1)]).toEqual([false, true]);
    expect(results[9]).toMatch(/checksum|corrupt/);
  });
});

test("get shares the decoder too", async () => {
  const input = metered(await BUILDERS["7z"](FILES));
  await using archive = await openArchive(input);
  const read = async ({ path, content }) => sameBytes(await (await archive.get(path)).bytes(), content);
  expect(await ORDERS.backwards(FILES, read)).not.toContain(false);
  expect(input.passes).toBeLessThan(2);
});

test("a missing password fails in the name of the file that is wanted, and can be given later", async () => {
  const files = FILES.slice(0, 3);
  let password: string | undefined;
  const bytes = await buildRar(files, { method: "rar5", solid: true, password: "p" });
  await using archive = await openFileSystem(bytes, { password: () => password });
  expect(await failureOf(archive.readFile("f102"))).toMatchObject({ code: "password", entry: "f102" });
  password = "p";
  expect(await ORDERS.backwards(files, (file) => isRight(archive, file))).toEqual([true, true, true]);
});

async function inBlocks(files, blockSize) {
  const cwd = scratch(Object.fromEntries(files.map(({ path, content }) => [path, content])));
  run("7z", ["a", `-ms=${blockSize}f`, "-mx=1", "a.7z", "f*"], { cwd });
  return fs.readFileSync(`${cwd}/a.7z`);
}

testWith("7z")("going to and fro between two blocks decodes each twice at most", async () => {
  const input = metered(await inBlocks(FILES, 20));
  await using archive = await openFileSystem(input);
  input.passes = 0;
  const alternating = FILES.slice(0, 20).flatMap((file, i) => [file, FILES[20 + i]]);
  expect(await oneByOne(alternating, (file) => isRight(archive, file))).not.toContain(false);
  expect(input.passes).toBeLessThan(2.1);
});

const failingDisk = () => ({
  append() {
    throw new Error("no space left on device");
  },
  close() {},
});

const PLATFORMS = {
  "in files": registry.platform,
  "in memory": { ...registry.platform, createScratchFile: undefined },
  "on a full disk": { ...registry.platform, createScratchFile: failingDisk },
};

for (const [where, platform] of Object.entries(PLATFORMS)) {
  testWith("7z")(`a cache ${where} that is far too small gives the right bytes in any order`, async () => {
    const files = [
      ...filesOf(11, 9000),
      { path: "f200", content: noise(300_000) },
      { path: "f201", content: noise(1) },
    ];
    const bytes = await inBlocks(files, 7);
    shrink(2 ** 14);
    const request = fc.record({ file: fc.constantFrom(...files), start: fc.nat(9500), more: fc.nat(400_000) });
    await fc.assert(
      fc.asyncProperty(fc.array(fc.array(request, { maxLength: 6 }), { maxLength: 4 }), async (rounds) => {
        await using archive = await openFileSystem(bytes, { registry: { ...registry, platform } });
        const read = async ({ file, start, more }) =>
          more % 2
            ? isRight(archive, file)
            : sameBytes(
                await gather(archive.stream(file.path, { start, end: start + more })),
                file.content.subarray(start, start + more + 1),
              );
        for (const round of rounds) expect(await Promise.all(round.map(read))).not.toContain(false);
      }),
    );
  });
}

test.runIf(availableParallelism() > 1)("closing ends a decoder that stands in the middle of a block", async () => {
  const files = filesOf(40, 20_000);
  const bytes = await BUILDERS["7z"](files);
  shrink(2 ** 10);
  const posts = vi.spyOn(Worker.prototype, "postMessage");
  onTestFinished(() => posts.mockRestore());
  const count = (kind) => posts.mock.calls.filter(([request]) => request.kind === kind).length;
  const archive = await openFileSystem(bytes);
  expect(await isRight(archive, files[20])).toBe(true);
  await archive.close();
  expect(count("open")).toBeGreaterThan(0);
  await vi.waitFor(() => expect(count("release")).toBe(count("open")));
});

test("the cache keeps to its bound, and leaves no file open", async () => {
  const files = filesOf(40, 20_000);
  const bytes = await BUILDERS["7z"](files);
  const open = new Set();
  let most = 0;
  function createScratchFile() {
    const file = registry.platform.createScratchFile();
    const close = file.close.bind(file);
    most = Math.max(
      most,
      [...open].reduce((total, { size }) => total + size, 0),
    );
    open.add(file);
    return Object.assign(file, { close: () => open.delete(file) && close() });
  }
  shrink(2 ** 14);
  const archive = await openFileSystem(bytes, {
    registry: { ...registry, platform: { ...registry.platform, createScratchFile } },
  });
  expect(await ORDERS.backwards(files, (file) => isRight(archive, file))).not.toContain(false);
  await archive.close();
  expect([most > 0, most <= 2 ** 31 / 2 ** 14, open.size]).toEqual([true, true, 0]);
});
