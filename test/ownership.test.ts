// Who owns a chunk, and content that is no longer what it was said to be.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import * as all from "testkit";
import {
  attempt,
  convert,
  create,
  extract,
  failureOf,
  gather,
  join,
  noise,
  openArchive,
  pack,
  prose,
  RAFT,
  registry,
  run,
  sameBytes,
  scratch,
  testWith,
  textOf,
  texts,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

const MIB = 1024 * 1024;

testWith("zip", "tar")("a member of unknown size in a piped, encrypted zip is spooled unharmed", async () => {
  const cwd = scratch({ a: "first\n", b: prose(3 * MIB) });
  run("bash", ["-c", "cat b | zip -q -P pw -fd - a - | cat >enc.zip"], { cwd });
  await convert(`${cwd}/enc.zip`, `${cwd}/o.tar`, { stream: true, password: "pw" });
  expect(sameBytes(run("tar", ["xOf", "o.tar", "--", "-"], { cwd }).stdout, fs.readFileSync(`${cwd}/b`))).toBe(true);
});

describe("a caller owns each chunk", () => {
  const contents = [prose(700_000), noise(100), prose(3000, 2)];
  const entries = contents.map((content, i) => ({ path: `f${i}`, content }));

  test.each(["raft", "tar", "zip", "cpio", "ar", "7z", "tar.gz", "tar.zst", "tar.xz"])(
    "of a %s, and may transfer it and reuse the input",
    async (format) => {
      const input = await pack(entries, { format });
      const kept = [];
      for await (const entry of await openArchive(input)) {
        kept.push([]);
        for await (const chunk of entry) kept.at(-1).push(structuredClone(chunk, { transfer: [chunk.buffer] }));
      }
      input.fill(0);
      expect(kept.map((chunks, i) => sameBytes(join(...chunks), contents[i]))).toEqual([true, true, true]);
    },
  );

  testWith("tar")("of a hole, and may change it", async () => {
    const content = new Uint8Array(4 * MIB).fill(9, -1);
    const cwd = scratch({ f: "" });
    fs.truncateSync(`${cwd}/f`, content.length - 1);
    fs.appendFileSync(`${cwd}/f`, content.subarray(-1));
    const input = run("tar", ["cSf", "-", "f"], { cwd }).stdout;
    expect(input.length).toBeLessThan(MIB);
    const seen = [];
    for await (const entry of await openArchive(input)) {
      for await (const chunk of entry) seen.push(chunk.slice()) && chunk.fill(1);
    }
    expect(sameBytes(join(...seen), content)).toBe(true);
  });
});

describe("content that has gone is an error, and not an empty member", () => {
  async function* words() {
    yield "word";
  }
  const drained = async (stream) => (await gather(stream)) && stream;

  test.each([
    ["a web stream", () => drained(new Blob(["word"]).stream())],
    ["a Node stream", () => drained(Readable.from([Buffer.from("word")]))],
    ["a finished child's output", () => childDone()],
  ])("%s", async (_, make) => {
    const error = await failureOf(all.pack([{ path: "a", content: await make() }], { format: "zip" }));
    expect(error).toMatchObject({ name: "ArchiveError", entry: "a" });
  });

  async function childDone() {
    const child = spawn("echo", ["word"]);
    await once(child, "close");
    return child.stdout;
  }

  test("a generator that has served before", async () => {
    const content = words();
    await pack([{ path: "a", content }], { format: "zip" });
    expect(await failureOf(pack([{ path: "a", content }], { format: "zip" }))).toMatchObject({ entry: "a" });
  });

  test("but a child's output is kept when its turn comes late", async () => {
    const child = spawn("echo", ["word"]);
    const slow = () => once(child, "exit").then(() => setTimeout(50, "slow"));
    const stream = all.streamArchive({ slow, late: child.stdout }, { format: "zip" });
    expect(await texts(stream)).toEqual({ slow: "slow", late: "word\n" });
  });
});

test.each([
  ["a size over a string's", { size: 10, content: "abc" }],
  ["a size under that of bytes", { size: 2, content: noise(3) }],
  ["holes where the bytes have data", { size: 3, sparse: [{ offset: 0, length: 1 }], content: "abc" }],
])("%s is an error", async (_, fields) => {
  const error = await failureOf(pack([{ path: "a", ...fields }], { format: "tar" }));
  expect(error).toMatchObject({ name: "ArchiveError", entry: "a" });
});

describe("a hard link keeps its own content when another file is renamed onto its target", () => {
  const map = (entry) => (entry.path === "b" ? { ...entry, path: "a" } : entry);
  const entries = [
    { path: "a", content: "one" },
    { path: "b", content: "two" },
    { path: "link", type: "hardlink", linkTarget: "a" },
  ];

  test("in an archive, or it is refused from a stream", async () => {
    const [input, cwd] = [await pack(entries, { format: "tar" }), scratch()];
    await extract(input, `${cwd}/file`, { map });
    expect(fs.readFileSync(`${cwd}/file/link`, "utf8")).toBe("one");
    await expect(extract(new Blob([input]).stream(), `${cwd}/stream`, { map })).rejects.toThrow("hard link");
    expect(fs.existsSync(`${cwd}/stream/link`)).toBe(false);
  });

  test("on a disk", async () => {
    const cwd = scratch({ a: "one", b: "two" });
    fs.linkSync(`${cwd}/a`, `${cwd}/link`);
    await create(`${cwd}/o.tar`, ["a", "b", "link"], { cwd, map });
    await extract(`${cwd}/o.tar`, `${cwd}/out`);
    expect(fs.readFileSync(`${cwd}/out/link`, "utf8")).toBe("one");
  });
});

testWith("bash")("with little address space the work is done on fewer threads, or refused", () => {
  const cwd = scratch({ f: prose(6 * MIB) });
  for (const megabytes of [1100, 1400, 1700, 2000]) {
    const script = `ulimit -v ${megabytes * 1024}; node ${RAFT} create a.tar.gz f --overwrite && node ${RAFT} test a.tar.gz`;
    const { status, stderr } = attempt("bash", ["-c", script], { cwd });
    expect(status === 0 || (status === 1 && stderr.startsWith("raft: error")), stderr).toBe(true);
  }
});

describe("a plugin that was written when chunks were never reused", () => {
  const contents = [prose(2 * MIB), noise(70_000), prose(10, 3)];
  const entries = contents.map((content, i) => ({ path: `f${i}`, content }));
  const arrives = async (bytes, options) =>
    expect((await unpack(bytes, options)).map(({ content }, i) => sameBytes(content, contents[i]))).toEqual([
      true,
      true,
      true,
    ]);
  const plugin = (list, name) => list.find((one) => one.name === name);

  test("may keep all that a filter is given, and each window of its source", async () => {
    const hoarder = {
      name: "hoarder",
      extensions: [],
      bid: (head) => (textOf(head).startsWith("HOARD") ? 99 : 0),
      loadWriter: async () => (sink) => {
        const kept = [join("HOARD")];
        return { write: (chunk) => void kept.push(chunk), finish: () => sink.writeAll(kept) };
      },
      loadReader: async () =>
        async function* (source) {
          await source.skip(5);
          const kept = [];
          while (await source.fill(1)) source.consume(kept[kept.push(source.window) - 1].length);
          yield* kept;
        },
    };
    const options = { registry: { ...registry, filters: [...registry.filters, hoarder] } };
    const file = `${scratch()}/a`;
    const input = await pack(entries, { format: "tar.gz" });
    await convert(input, file, { ...options, format: "tar", filters: ["hoarder", "gzip"] });
    await arrives(file, options);
  });

  test("may wrap one of ours, call `then` on its answers, and keep its contents", async () => {
    const tar = plugin(registry.formats, "tar");
    const keep = async (chunks) => {
      const kept = [];
      for await (const chunk of chunks) kept.push(chunk);
      return kept;
    };
    const wrapper = {
      ...tar,
      loadReader: async () =>
        async function* (source, context) {
          const items = (await tar.loadReader())(source, context)[Symbol.asyncIterator]();
          const next = () => items.next().then(({ value }) => value);
          for (let item = await next(); item; item = await next()) {
            const kept = await keep(item.content());
            yield { entry: item.entry, content: () => kept };
          }
        },
      loadWriter: async () => async (sink, context) => {
        const writer = await (await tar.loadWriter())(sink, context);
        return { ...writer, add: async (entry, content) => writer.add(entry, await keep(content)).then(() => {}) };
      },
    };
    const options = { registry: { ...registry, formats: [wrapper] } };
    const file = `${scratch()}/a.tar`;
    await convert(await pack(entries, { format: "tar.gz" }), file, options);
    await arrives(file);
  });
});
