// Buffers are reused between parts that keep no chunk. Here a filter spoils each chunk the moment that it comes back.
import fs from "node:fs";
import {
  compress,
  convert,
  create,
  decompress,
  extract,
  noise,
  openArchive,
  pack,
  prose,
  registry,
  sameBytes,
  scratch,
} from "testkit";
import { expect, test, vi } from "vitest";
import { convert as convertWith } from "../packages/core/src/index.ts";
import { borrower, lend } from "../packages/core/src/internal.ts";
import { extract as extractWith } from "../packages/disk/src/index.ts";

const entries = [
  ...Array.from({ length: 30 }, (_, i) => ({
    path: `${"long/".repeat(i)}${i}`,
    content: noise(i * 137, i + 1),
    xattrs: new Map([["user.n", noise(20, i + 1)]]),
  })),
  { path: "large", content: prose(150_000) },
];

function lendingRegistry(chunkSize, mark = borrower) {
  const loans = { returned: 0 };
  async function* read(source) {
    await source.skip(4);
    while (await source.fill(1)) {
      const chunk = (await source.readSome(chunkSize)).slice();
      lend(chunk, () => {
        chunk.fill(0x55);
        loans.returned++;
      });
      yield chunk;
    }
  }
  const bid = (head) => (Buffer.from(head.subarray(0, 4)).toString() === "LEND" ? 99 : 0);
  const filter = { name: "lend", description: "", extensions: [], bid, loadReader: async () => mark(read) };
  return { loans, registry: { ...registry, filters: [filter, ...registry.filters] } };
}

const lent = async (format) => Buffer.concat([Buffer.from("LEND"), await pack(entries, { format, metadata: "all" })]);

test.each(["tar", "raft"])("%s is converted and extracted unharmed from chunks that are reused", async (format) => {
  const input = await lent(format);
  for (const chunkSize of [333, 70_000]) {
    const cwd = scratch();
    for (const name of ["a.tar", "a.raft.gz"]) {
      const { loans, registry } = lendingRegistry(chunkSize);
      await convertWith(input, `${cwd}/${name}`, { registry, metadata: "all", reproducible: true });
      await convert(input.subarray(4), `${cwd}/plain-${name}`, { metadata: "all", reproducible: true });
      expect(loans.returned).toBeGreaterThan(0);
      expect(sameBytes(fs.readFileSync(`${cwd}/${name}`), fs.readFileSync(`${cwd}/plain-${name}`))).toBe(true);
    }
    const { loans, registry } = lendingRegistry(chunkSize);
    // A map sees no content, and the bytes in the fields that it does see are its to keep.
    const seen = [];
    await extractWith(input, `${cwd}/out`, { registry, map: ({ xattrs }) => void seen.push(xattrs) });
    expect(loans.returned).toBeGreaterThan(0);
    expect(seen).toEqual(entries.map(({ xattrs }) => xattrs));
    expect(entries.every(({ path, content }) => sameBytes(fs.readFileSync(`${cwd}/out/${path}`), content))).toBe(true);
  }
});

test.each([
  ["an output of the caller's", () => [{ write() {} }, { format: "tar" }]],
  ["a format that holds contents back", (cwd) => [`${cwd}/a.zip`, {}]],
  ["blocks of a fixed size", (cwd) => [`${cwd}/a.tar`, { blockSize: 5000 }]],
  ["a filter that has not said that it keeps nothing", (cwd) => [`${cwd}/a.tar`, {}, (read) => read]],
])("nothing is reused with %s", async (_name, setUp) => {
  const [output, options, mark] = setUp(scratch());
  const { loans, registry } = lendingRegistry(1000, mark);
  await convertWith(await lent("tar"), output, { ...options, registry });
  expect(loans.returned).toBe(0);
});

test("a large tree survives gzip with reused buffers, and a caller's chunks stay theirs", async () => {
  const large = Buffer.concat(Array.from({ length: 24 }, (_, i) => Buffer.alloc(100_001, noise(999, i + 1))));
  const cwd = scratch({ "tree/large": large, "tree/small": "small" });
  await create(`${cwd}/a.tar.gz`, "tree", { cwd });
  await convert(`${cwd}/a.tar.gz`, `${cwd}/a.raft.gz`);
  await extract(`${cwd}/a.raft.gz`, `${cwd}/out`);
  expect(sameBytes(fs.readFileSync(`${cwd}/out/tree/large`), large)).toBe(true);
  const kept = [];
  for await (const entry of await openArchive(`${cwd}/a.tar.gz`)) {
    if (entry.type === "file") for await (const chunk of entry) kept.push(chunk);
  }
  expect(sameBytes(Buffer.concat(kept), Buffer.concat([large, Buffer.from("small")]))).toBe(true);
});

test.each(["a.tar", "a.raft", "a.tar.gz"])(
  "%s is read into buffers that are reused, and comes out whole",
  async (name) => {
    const block = noise(300_007);
    const files = Array.from({ length: 24 }, (_, i) => ({
      path: `${"long/".repeat(i * 2)}${i}`,
      content: block.subarray(i),
    }));
    const twin = { path: "twin", type: "hardlink", linkTarget: "0" };
    const cwd = scratch({
      [name]: await pack([...files, twin], { format: name.slice(2), level: name.endsWith("gz") ? 0 : undefined }),
    });
    const reads = vi.spyOn(fs, "readSync");
    // The link's target is left out, and so is read a second time, beside the first reader.
    await extract(`${cwd}/${name}`, `${cwd}/out`, { exclude: "/0", threads: 1 });
    const buffers = reads.mock.calls.map(([, { buffer }]) => buffer).filter(({ byteLength }) => byteLength === 2 ** 20);
    reads.mockRestore();
    expect(new Set(buffers).size).toBeLessThan(buffers.length);
    for (const { path, content } of files) {
      expect(sameBytes(fs.readFileSync(`${cwd}/out/${path === "0" ? "twin" : path}`), content), path).toBe(true);
    }
  },
);

test("blocks that are stored as they are survive the reuse of their buffers", async () => {
  const content = Buffer.alloc(2e6, noise(300_007));
  expect(sameBytes(await decompress(await compress(content, "lzop", { threads: 1, level: 1 })), content)).toBe(true);
});

test("a zip's batches and long members are extracted and converted unharmed from reused buffers", async () => {
  const sizes = [...Array(50).fill(200_001), 5_000_000, 3, 5_000_001, ...Array(20).fill(150_000)];
  const files = sizes.map((size, i) => ({ path: `${i}`, content: Buffer.alloc(size, noise(99, i + 1)) }));
  const zip = await pack(files, { format: "zip", level: 1 });
  const cwd = scratch();
  await convert(zip, `${cwd}/a.raft`, { metadata: "none" });
  await extract(zip, `${cwd}/out`);
  expect(sameBytes(fs.readFileSync(`${cwd}/a.raft`), await pack(files, { format: "raft" }))).toBe(true);
  expect(files.every(({ path, content }) => sameBytes(fs.readFileSync(`${cwd}/out/${path}`), content))).toBe(true);
});
