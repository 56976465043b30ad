import fs from "node:fs";
import { PassThrough, Readable } from "node:stream";
import fc from "fast-check";
import {
  bytesOf,
  failureOf,
  gather,
  noise,
  unpack as readEntries,
  run,
  scratch,
  testWith,
  textOf,
  texts,
} from "testkit";
import { describe, expect, test, vi } from "vitest";
import {
  archiveSize,
  convert,
  createArchive,
  MemoryOutput,
  openArchive,
  pack,
  registry,
  streamArchive,
  unpack,
} from "../src/index.ts";

const RAFT = { format: "raft" };
const TAR = { format: "tar" };
const pathsOf = async (input) => (await readEntries(input)).map(({ path }) => path);
const turns = () => new Promise((resolve) => setTimeout(resolve, 30));

/** A stream that tells whether it was let go. */
function watched(text = "x") {
  const stream = Readable.from([bytesOf(text)]);
  return { stream, isReleased: () => stream.destroyed };
}

describe("entries", () => {
  async function* generated() {
    yield { path: "a", content: "one" };
  }

  test.each([
    ["an object", () => ({ a: "one" })],
    ["an object with no prototype", () => Object.assign(Object.create(null), { a: "one" })],
    ["a Map", () => new Map([["a", bytesOf("one")]])],
    ["an array", () => [{ path: "a", content: new Blob(["one"]) }]],
    ["a generator", generated],
    ["a web stream", () => ReadableStream.from(generated())],
    ["Files", () => [new File(["one"], "a")]],
    ["a Response", () => ({ a: new Response("one") })],
    ["a function", () => ({ a: async () => new Response("one") })],
    ["an open archive", async () => openArchive(await pack({ a: "one" }, TAR))],
  ])("may be %s", async (_, make) => {
    expect(await texts(await pack(await make(), RAFT))).toEqual({ a: "one" });
  });

  const readable = registry.formats.filter(({ name, loadWriter }) => loadWriter && !/^(raw|shar|mtree)/.test(name));
  test.each(readable.map(({ name }) => name))("pass through %s", async (format) => {
    const files = await unpack(await pack({ "a.txt": "one", "b.txt": () => "two" }, { format }));
    expect([...files].map(([path, bytes]) => `${path}=${textOf(bytes)}`)).toEqual(["a.txt=one", "b.txt=two"]);
  });

  test.each([
    ["tar.gz", "tar", ["gzip"]],
    ["tgz", "tar", ["gzip"]],
    [".raft.zst", "raft", ["zstd"]],
    ["jar", "zip", []],
  ])("the format may be the ending %s", async (ending, format, filters) => {
    const reader = await openArchive(await pack({ a: "one" }, { format: ending }));
    expect(reader).toMatchObject({ format, filters });
    await reader.close();
  });

  test.each([
    ["a promise", () => Promise.resolve({}), /must be an object/],
    ["a string", () => "dist", /must be an object/],
    ["forgotten content", () => ({ a: undefined }), /no content/],
    ["content under another name", () => [{ path: "a", data: "x" }], /no content/],
    ["a number as content", () => ({ a: 1 }), /content must be/],
    ["a nested object", () => ({ a: { b: "x" } }), /content must be/],
    ["a list of paths", () => ["a.txt"], /path/],
  ])("%s is wrong usage", async (_, make, message) => {
    expect(await failureOf(pack(make(), RAFT))).toMatchObject({
      code: "usage",
      message: expect.stringMatching(message),
    });
  });

  test("any name is just a name", async () => {
    const names = ["__proto__", "getReader", "then", "next", "fromDisk"];
    expect(await pathsOf(await pack(Object.fromEntries(names.map((name) => [name, ""])), RAFT))).toEqual(names);
  });

  test("an error page is not taken for content", async () => {
    const error = await failureOf(pack({ a: new Response("Not found", { status: 404 }) }, RAFT));
    expect(error).toMatchObject({ code: "io", entry: "a", message: expect.stringContaining("404") });
  });

  test("a function is called at its turn, and never if it is left out", async () => {
    const calls = [];
    const giving = (name) => () => {
      calls.push(name);
      return name;
    };
    const map = ({ path }) => void calls.push(`map ${path}`);
    await pack({ a: giving("a"), b: giving("b"), c: giving("c") }, { ...RAFT, exclude: "b", map });
    expect(calls).toEqual(["map a", "a", "map c", "c"]);
  });

  test("streams that are left out, or follow a failure, are released", async () => {
    const [skipped, later] = [watched(), watched()];
    const fail = () => Promise.reject(new Error("no"));
    await failureOf(pack({ a: skipped.stream, b: fail, c: later.stream }, { ...RAFT, exclude: "a" }));
    expect([skipped.isReleased(), later.isReleased()]).toEqual([true, true]);
  });

  test("addAll mixes with add, and its failure leaves no file", async () => {
    const directory = scratch();
    const good = await createArchive(`${directory}/good.tar`);
    await good.add({ path: "a" }, "one");
    await good.addAll({ b: "two" }, { prefix: "more" });
    await good.close();
    expect(await texts(`${directory}/good.tar`)).toEqual({ a: "one", "more/b": "two" });
    const bad = await createArchive(`${directory}/bad.tar`);
    await failureOf(bad.addAll({ a: "one", b: 2 }));
    await failureOf(bad.close());
    expect(fs.readdirSync(directory)).toEqual(["good.tar"]);
  });
});

describe("map and prefix", () => {
  const LINKED = [
    { path: "a", content: "one" },
    { path: "b", type: "hardlink", linkTarget: "a" },
  ];

  async function converted(options) {
    const output = new MemoryOutput();
    await convert(await pack(LINKED, TAR), output, { ...TAR, ...options });
    return readEntries(output.bytes());
  }

  test("a hard link follows its renamed target, under the prefix", async () => {
    const map = async (entry) => (entry.path === "a" ? { ...entry, path: "z" } : undefined);
    expect(await converted({ map, prefix: "top/" })).toMatchObject([
      { path: "top/z" },
      { path: "top/b", linkTarget: "top/z" },
    ]);
  });

  test("a hard link whose target is left out gets the content", async () => {
    expect(await converted({ map: ({ path }) => path !== "a" })).toMatchObject([
      { path: "b", content: bytesOf("one") },
    ]);
  });

  test("a change in place counts", async () => {
    const map = (entry) => {
      entry.mode = 0o600;
    };
    expect(await converted({ map })).toMatchObject([{ mode: 0o600 }, { mode: 0o600 }]);
  });

  test("it sees the size of content that is at hand", async () => {
    const bytes = await pack({ a: "é", b: "xyz", c: new Blob(["x"]) }, { ...TAR, map: ({ size }) => size < 3 });
    expect(await pathsOf(bytes)).toEqual(["a", "c"]);
  });

  test.each(["a", null])("the result %j is wrong usage", async (result) => {
    expect(await failureOf(converted({ map: () => result }))).toMatchObject({ code: "usage", entry: "a" });
  });
});

describe("unpack", () => {
  test("gives files only, by clean paths, the later of two, and __proto__ as a name", async () => {
    const entries = [
      { path: "./d/" },
      { path: "./d/a", content: "old" },
      { path: "d/a", content: "new" },
      { path: "__proto__", content: "name" },
      { path: "s", type: "symlink", linkTarget: "d/a" },
      { path: "h", type: "hardlink", linkTarget: "d/a" },
    ];
    const files = await unpack(Readable.from([await pack(entries, TAR)]));
    expect([...files].map(([path, bytes]) => `${path}=${textOf(bytes)}`)).toEqual([
      "d/a=new",
      "__proto__=name",
      "h=new",
    ]);
  });

  test("a cut archive is an error", async () => {
    const bytes = await pack({ a: "one" }, { format: "tgz" });
    expect(await failureOf(unpack(bytes.subarray(0, -3)))).toMatchObject({ code: "truncated" });
  });
});

describe("streamArchive", () => {
  test.each(["raft", "tar.gz", "zip"])("gives the bytes of pack, as %s", async (format) => {
    const [entries, options] = [
      { a: noise(300_000), b: "two" },
      { format, reproducible: true },
    ];
    const streamed = await gather(streamArchive(entries, options));
    expect(Buffer.compare(streamed, await pack(entries, options))).toBe(0);
  });

  test.each(["raft", "tar", "tar.gz", "zip"])("sends %s before it asks for the last content", async (format) => {
    const last = vi.fn(() => "last");
    const reader = streamArchive({ a: "one", b: "two", c: last }, { format }).getReader();
    expect((await reader.read()).value.length).toBeGreaterThan(0);
    expect(last).not.toHaveBeenCalled();
    await reader.cancel();
  });

  test.each(["tar", "tar.gz", "zip"])(
    "holds a few MiB of %s for a slow client, and stops on cancel",
    async (format) => {
      const block = noise(1 << 16);
      let [produced, isStopped] = [0, false];
      async function* endless() {
        try {
          for (; ; produced += block.length) yield block;
        } finally {
          isStopped = true;
        }
      }
      const reader = streamArchive([{ path: "a", size: 2 ** 31, content: endless() }], { format }).getReader();
      await reader.read();
      for (let seen = -1; seen < produced; await turns()) seen = produced;
      expect(produced).toBeLessThan(10 << 20);
      await reader.cancel();
      await vi.waitFor(() => expect(isStopped).toBe(true));
    },
  );

  test("does nothing until it is read, and releases the entries if it never is", async () => {
    const [give, unread] = [vi.fn(), watched()];
    const stream = streamArchive({ a: give, b: unread.stream }, RAFT);
    await turns();
    await stream.cancel();
    expect([give.mock.calls.length, unread.isReleased()]).toEqual([0, true]);
  });

  test("a failure, a missing format and an abort each error the stream", async () => {
    const failing = { a: "one", b: () => Promise.reject(new Error("gone")) };
    expect(await failureOf(gather(streamArchive(failing, TAR)))).toMatchObject({ code: "io", entry: "b" });
    expect(await failureOf(gather(streamArchive({ a: "one" })))).toMatchObject({ code: "usage" });
    const signal = AbortSignal.timeout(10);
    const stalled = streamArchive({ a: () => new Promise(() => {}) }, { ...TAR, signal });
    expect(await failureOf(gather(stalled))).toMatchObject({ name: "TimeoutError" });
  });

  testWith("tar")("what it streams opens in tar", async () => {
    const input = await gather(streamArchive({ "d/a": "one" }, { format: "tgz", prefix: "app" }));
    expect(run("tar", ["-xzOf", "-", "app/d/a"], { input }).text).toBe("one");
  });
});

describe("archiveSize", () => {
  const name = fc.string({ unit: fc.constantFrom("a", "é", " ", "語", "x".repeat(60)), minLength: 1, maxLength: 5 });
  const fields = fc.record(
    {
      content: fc.oneof(fc.string({ unit: "grapheme" }), fc.uint8Array({ maxLength: 1500, size: "max" })),
      type: fc.constantFrom("file", "file", "directory", "symlink"),
      mode: fc.constantFrom(0o644, 0o755),
      mtime: fc.date({ min: new Date(0), max: new Date(2 ** 42), noInvalidDate: true }),
      uid: fc.constantFrom(0, 5_000_000),
    },
    { requiredKeys: ["content", "type"] },
  );
  const entries = fc.array(fc.tuple(name, fields), { maxLength: 6 }).map((pairs) =>
    pairs.map(([path, { content, ...rest }], index) => ({
      ...rest,
      path: `${index}${path}`,
      ...{ file: { content }, symlink: { linkTarget: path } }[rest.type],
    })),
  );

  test.each([
    [{ format: "raft" }],
    [{ format: "raft", metadata: "all" }],
    [{ format: "tar" }],
    [{ format: "tar", blockSize: 4096, padLastBlock: true }],
    [{ format: "cpio" }],
    [{ format: "zip", level: 0 }],
    [{ format: "zip", level: 0, password: "secret" }],
  ])("is the length of the bytes written, for %j", (options) =>
    fc.assert(
      fc.asyncProperty(entries, async (given) => {
        expect(await archiveSize(given, options)).toBe((await gather(streamArchive(given, options))).length);
      }),
      { numRuns: options.password ? 5 : 25 },
    ),
  );

  test("reads no content, and leaves it usable", async () => {
    const [give, unread] = [vi.fn(() => "one"), watched("four")];
    const given = [
      { path: "a", size: 3, content: give },
      { path: "b", size: 4, content: unread.stream },
    ];
    const size = await archiveSize(given, TAR);
    expect(give).not.toHaveBeenCalled();
    expect((await gather(streamArchive(given, TAR))).length).toBe(size);
  });

  test("is never belied in silence, by a spent generator or a wrong size", async () => {
    const once = [{ path: "a", content: "one" }].values();
    await archiveSize(once, TAR);
    expect(await failureOf(pack(once, TAR))).toMatchObject({ code: "usage", message: "the entries have been used up" });
    const error = await failureOf(pack([{ path: "a", size: 5, content: () => "one" }], TAR));
    expect(error.message).toContain("shorter than its stated size of 5 bytes");
  });

  test("measures a terabyte without making it", async () => {
    expect(await archiveSize([{ path: "a", size: 2 ** 40, content: () => "" }], RAFT)).toBe(2 ** 40 + 26);
  });

  test.each([
    ["a filter", { a: "one" }, { format: "tar.gz" }],
    ["deflate", { a: "one" }, { format: "zip" }],
    ["7z", { a: "one" }, { format: "7z" }],
    ["content of unknown size", { a: () => "one" }, TAR],
  ])("is undefined with %s", async (_, given, options) => {
    expect(await archiveSize(given, options)).toBeUndefined();
  });
});

test("convert puts an added path in the old one's place, and others at the end", async () => {
  const output = new MemoryOutput();
  await convert(await pack({ a: "1", b: "2", c: "3" }, TAR), output, { ...RAFT, add: { z: "9", b: "two" } });
  expect(await pathsOf(output.bytes())).toEqual(["a", "b", "c", "z"]);
  expect((await texts(output.bytes())).b).toBe("two");
});

describe("a Node stream that fails before its turn", () => {
  const failing = () => new Readable().destroy(new Error("gone"));

  test.each([
    ["pack", () => pack({ a: "", b: failing() }, { ...TAR, map: turns })],
    ["streamArchive", (stream = streamArchive({ a: failing() }, TAR)) => turns().then(() => gather(stream))],
    ["a generator", () => pack([{ path: "a", content: failing() }].values(), { ...TAR, map: turns })],
    ["convert", () => convert(new Uint8Array(1024), new MemoryOutput(), { ...TAR, add: { a: failing() } })],
    ["an output", () => convert(new Uint8Array(1024), new PassThrough().destroy(new Error("gone")), TAR)],
  ])("fails the call and not the process: %s", async (_, call) => {
    await expect(call()).rejects.toMatchObject({ code: "io", cause: { message: "gone" } });
  });
});

test("a hard link that comes through a generator still becomes a copy", async () => {
  const links = [
    { path: "a", content: "one" },
    { path: "b", type: "hardlink", linkTarget: "a" },
  ];
  async function* merged() {
    for await (const entry of await openArchive(await pack(links, TAR))) {
      yield { ...entry, path: `in/${entry.path}`, content: entry };
    }
  }
  expect(textOf((await unpack(await pack(merged(), { format: "zip" }))).get("in/b"))).toBe("one");
});

test.each(["zip", "7z", "tar", "xar"])("a name with a NUL, where others cut it, is refused in %s", async (format) => {
  await expect(pack({ "a.exe\0.txt": "" }, { format })).rejects.toMatchObject({ code: "unsupported" });
});

test("text in pieces may be cut inside a character", async () => {
  const files = await unpack(await pack({ a: "a😀📦".split(""), b: ["x\ud83d"] }, TAR));
  expect([...files.values()].map(textOf)).toEqual(["a😀📦", "x\ufffd"]);
});
