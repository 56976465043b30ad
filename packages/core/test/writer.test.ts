import fs from "node:fs";
import { PassThrough, Readable, Writable } from "node:stream";
import {
  bytesOf,
  convert,
  createArchive,
  failureOf,
  gather,
  inChunks,
  join,
  MemoryOutput,
  noise,
  openArchive,
  pack,
  ROOT,
  run,
  sameBytes,
  scratch,
  textOf,
  texts,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";
import { chooseBlocking } from "../src/write/blocked-output.ts";

const EXPECTED = "RAFT/1\n\na\n3\none\n\n";
const RAFT = { format: "raft" };

async function write(output, options) {
  const archive = await createArchive(output, { ...RAFT, ...options });
  await archive.add({ path: "a" }, "one");
  return archive.close();
}

function recorder(overrides = {}) {
  const calls = [];
  const written = [];
  const callback = (name) => (argument) => {
    if (calls.at(-1) !== "write" || name !== "write") calls.push(name);
    const result = overrides[name]?.(argument);
    if (name === "write") written.push(argument.slice(0, result));
    return result;
  };
  const callbacks = Object.fromEntries(
    ["open", "write", "close", "abort", "free"].map((name) => [name, callback(name)]),
  );
  return { callbacks, calls, written };
}

describe("outputs", () => {
  test("a path gets its name only when complete", async () => {
    const root = scratch();
    const archive = await createArchive(`${root}/a.raft`);
    await archive.add({ path: "a" }, "one");
    expect(fs.existsSync(`${root}/a.raft`)).toBe(false);
    await archive.close();
    expect([fs.readdirSync(root), fs.readFileSync(`${root}/a.raft`, "utf8")]).toEqual([["a.raft"], EXPECTED]);
  });

  test("an existing file needs overwrite, also one that appears meanwhile", async () => {
    const root = scratch({ old: "old" });
    expect((await failureOf(write(`${root}/old`))).message).toMatch(/already exists/);
    const archive = await createArchive(`${root}/late`, RAFT);
    fs.writeFileSync(`${root}/late`, "theirs");
    expect((await failureOf(archive.close())).message).toMatch(/already exists/);
    fs.chmodSync(`${root}/old`, 0o600);
    await write(`${root}/old`, { overwrite: true });
    expect(fs.readdirSync(root).map((name) => fs.readFileSync(`${root}/${name}`, "utf8"))).toEqual([
      "theirs",
      EXPECTED,
    ]);
    expect(fs.statSync(`${root}/old`).mode & 0o777).toBe(0o600);
  });

  test("a file descriptor is written where it stands and left open", async () => {
    const file = `${scratch()}/out`;
    const fd = fs.openSync(file, "w");
    fs.writeSync(fd, ">");
    await write(fd);
    fs.closeSync(fd);
    expect(fs.readFileSync(file, "utf8")).toBe(`>${EXPECTED}`);
  });

  test.each([
    ["Node", () => new PassThrough()],
    ["web", () => new TransformStream()],
  ])("a %s stream is written and ended", async (_, make) => {
    const stream = make();
    const [writable, readable] = stream instanceof PassThrough ? [stream, stream] : [stream.writable, stream.readable];
    expect(textOf((await Promise.all([gather(readable), write(writable)]))[0])).toBe(EXPECTED);
  });

  test("a fixed buffer tells the bytes used, and fails when full", async () => {
    const buffer = new Uint8Array(100);
    expect(textOf(buffer.subarray(0, (await write(buffer)).bytesWritten))).toBe(EXPECTED);
    expect((await failureOf(write(new Uint8Array(EXPECTED.length - 1)))).message).toMatch(/is full/);
  });

  test("a short write is continued, and one of nothing is an error", async () => {
    const { callbacks, calls, written } = recorder({ write: () => 1 });
    await write(callbacks);
    expect([textOf(join(...written)), calls]).toEqual([EXPECTED, ["open", "write", "close", "free"]]);
    expect((await failureOf(write({ write: () => 0 }))).code).toBe("io");
  });

  test.each([
    ["open", ["open", "free"]],
    ["write", ["open", "write", "abort", "free"]],
    ["close", ["open", "write", "close", "abort", "free"]],
    ["free", ["open", "write", "close", "free"]],
  ])("a failing %s callback reaches the caller, and free runs once", async (name, expected) => {
    const cause = new Error("broken");
    const fail = () => {
      throw cause;
    };
    const { callbacks, calls } = recorder({ [name]: fail });
    expect((await failureOf(write(callbacks))).cause).toBe(cause);
    expect(calls).toEqual(expected);
  });

  test("free runs when the options or the input are wrong", async () => {
    const { callbacks, calls } = recorder();
    await failureOf(write(callbacks, { format: "nonesuch" }));
    await failureOf(convert(bytesOf("junk"), callbacks, RAFT));
    expect(calls).toEqual(["free", "free"]);
  });

  test("with a block size, each write is one block", async () => {
    const padded = recorder();
    await write(padded.callbacks, { blockSize: 5 });
    expect(padded.written.map((bytes) => bytes.length)).toEqual([5, 5, 5, 5]);
    const unpadded = recorder();
    await write(unpadded.callbacks, { blockSize: 5, padLastBlock: false });
    expect(unpadded.written.map((bytes) => bytes.length)).toEqual([5, 5, 5, 2]);
  });

  test.each([
    ["device", undefined, true, 10240],
    ["stdout", 512, false, 512],
    ["stdout", 512, true, undefined],
    ["stdout", undefined, false, undefined],
    ["file", 512, false, undefined],
    ["memory", 512, false, undefined],
  ])("default padding for %s, customary block %s, filtered %s is %s", (kind, customary, filtered, padTo) => {
    expect(chooseBlocking(kind, {}, customary, filtered).padTo).toBe(padTo);
  });

  test("settings freeze on opening", async () => {
    const options = { format: "raft", allowLoss: false, metadata: "none" };
    await using archive = await createArchive(new MemoryOutput(), options);
    options.allowLoss = true;
    expect((await failureOf(archive.add({ path: "l", linkTarget: "a" }))).code).toBe("unsupported");
  });

  test("a slow consumer holds the producer back", async () => {
    let [produced, consumed, furthestAhead] = [0, 0, 0];
    const slow = new Writable({
      write(chunk, _, done) {
        consumed += chunk.length;
        setImmediate(done);
      },
    });
    const chunk = new Uint8Array(65_536);
    function* content() {
      for (; produced < 400 * chunk.length; produced += chunk.length) {
        furthestAhead = Math.max(furthestAhead, produced - consumed);
        yield chunk;
      }
    }
    const archive = await createArchive(slow, RAFT);
    await archive.add({ path: "a", size: 400 * chunk.length }, content());
    await archive.close();
    expect(furthestAhead).toBeLessThan(1_000_000);
  });
});

describe("adding", () => {
  test("every kind of content gives the same file", async () => {
    const kinds = [
      "one",
      bytesOf("one"),
      new Blob(["one"]),
      new Blob(["one"]).stream(),
      Readable.from(["o", "ne"]),
      inChunks(bytesOf("one")),
    ];
    for (const content of kinds) expect(textOf(await pack([{ path: "a", content }], RAFT))).toBe(EXPECTED);
  });

  test("large content of unknown length is spooled", async () => {
    const content = join(noise(1000), new Uint8Array(9_000_000), noise(1000));
    const [entry] = await unpack(await pack([{ path: "a", content: inChunks(content, [100_000]) }], RAFT));
    expect(sameBytes(entry.content, content)).toBe(true);
  });

  test("a source that fails rejects the call and leaves no file", async () => {
    const root = scratch();
    const archive = await createArchive(`${root}/a.raft.gz`);
    const failing = new Readable({ read: () => failing.destroy(new Error("gone")) });
    const error = await failureOf(archive.add({ path: "a", size: 5 }, failing));
    expect([error.code, error.entry, error.cause.message, fs.readdirSync(root)]).toEqual(["io", "a", "gone", []]);
    expect(await failureOf(archive.close())).toBe(error);
  });

  test.each([2, 4])("content that is not its stated size of %i is an error", async (size) => {
    expect((await failureOf(pack([{ path: "a", size, content: inChunks(bytesOf("one")) }], RAFT))).message).toMatch(
      /stated size/,
    );
  });

  test("an invalid entry is refused and the archive stays usable", async () => {
    const output = new MemoryOutput();
    const archive = await createArchive(output, RAFT);
    for (const entry of [
      {},
      { path: "x", type: "symlink" },
      { path: "x", uid: -1 },
      { path: "x", mtime: 5 },
      { path: "x", size: 3 },
    ]) {
      expect((await failureOf(archive.add(entry))).code).toBe("usage");
    }
    const adding = archive.add({ path: "a" }, "one");
    expect((await failureOf(archive.add({ path: "b" }, "two"))).code).toBe("state");
    await adding;
    await archive.close();
    expect(textOf(output.bytes())).toBe(EXPECTED);
    expect((await failureOf(archive.add({ path: "c" }))).code).toBe("state");
  });

  test("disposing before close leaves no file", async () => {
    const root = scratch();
    {
      await using archive = await createArchive(`${root}/a.raft`);
      await archive.add({ path: "a" }, "one");
    }
    expect(fs.readdirSync(root)).toEqual([]);
  });

  test("a renamed entry does not keep its old raw name", async () => {
    const [entry] = await unpack(await pack([{ path: "caf\udce9", content: "x" }], RAFT));
    expect([...entry.rawPath]).toEqual([0x63, 0x61, 0x66, 0xe9]);
    expect(await texts(await pack([{ ...entry, path: "new" }], RAFT))).toEqual({ new: "x" });
  });
});

describe("convert", () => {
  const linked = [
    { path: "a", content: "one", uid: 5, mode: 0o644 },
    { path: "b", type: "hardlink", linkTarget: "a" },
  ];
  const source = () => pack(linked, { format: "raft", metadata: "all" });
  const plain = { format: "raft", metadata: "none" };

  test("losses are counted and summed up in one warning", async () => {
    const warnings = [];
    const output = new MemoryOutput();
    const report = await convert(await source(), output, {
      ...plain,
      onWarning: ({ message }) => warnings.push(message),
    });
    expect(report.losses).toEqual({ hardlink: 1, mode: 2, ownerIds: 2 });
    expect(warnings).toEqual(["not kept in raft: hard links, stored as copies (1), modes (2), owner ids (2)"]);
    expect(await texts(output.bytes())).toEqual({ a: "one", b: "one" });
  });

  test("an entry that cannot be stored is an error, unless loss is allowed", async () => {
    const error = await failureOf(convert(inChunks(await source()), new MemoryOutput(), plain));
    expect([error.code, error.entry, error.hint]).toEqual([
      "unsupported",
      "b",
      expect.stringContaining("--allow-loss"),
    ]);
    expect(
      (await convert(inChunks(await source()), new MemoryOutput(), { ...plain, allowLoss: true })).losses.entry,
    ).toBe(1);
  });

  test("a hard link whose target is left out takes its content", async () => {
    const output = new MemoryOutput();
    await convert(await source(), output, { ...RAFT, include: ["b"] });
    expect(await texts(output.bytes())).toEqual({ b: "one" });
  });

  test("a pattern that matches nothing is an error, and leaves no output", async () => {
    const root = scratch();
    expect((await failureOf(convert(await source(), `${root}/x.raft`, { include: ["a", "typo"] }))).message).toMatch(
      /"typo"/,
    );
    expect(fs.readdirSync(root)).toEqual([]);
  });
});

describe("awkward callers", () => {
  test("a copy of an entry without its content is refused, even if its size is not known", async () => {
    const entry = await (await openArchive(bytesOf("text"), { readAs: "raw" })).next();
    const archive = await createArchive(new MemoryOutput(), RAFT);
    expect((await failureOf(archive.add({ ...entry, path: "new" }))).code).toBe("usage");
    await archive.add({ ...entry, path: "new" }, entry);
    expect((await archive.close()).bytes).toBe(4);
  });

  test("a buffer may be reused once it has been added", async () => {
    const output = new MemoryOutput();
    const archive = await createArchive(output, { format: "raft", filters: ["gzip"] });
    const buffer = new Uint8Array(300_000);
    for (const value of [1, 2]) await archive.add({ path: `${value}` }, buffer.fill(value));
    await archive.close();
    expect((await unpack(output.bytes())).map(({ content }) => content[100_000])).toEqual([1, 2]);
  });

  test("an abort settles an add that waits for a stalled stream", async () => {
    const archive = await createArchive(new MemoryOutput(), RAFT);
    const stream = new Readable({ read() {} });
    const adding = failureOf(archive.add({ path: "a" }, stream));
    await archive.abort();
    expect([(await adding).code, stream.destroyed]).toEqual(["state", true]);
  });

  test("a writer that is never closed leaves no temporary file", () => {
    const cwd = scratch();
    run("node", ["-e", `import("${ROOT}/dist/node/index.js").then((raft) => raft.createArchive("a.raft"))`], { cwd });
    expect(fs.readdirSync(cwd)).toEqual([]);
  });
});
