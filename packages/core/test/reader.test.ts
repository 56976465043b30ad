import fs from "node:fs";
import { Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import zlib from "node:zlib";
import {
  bytesOf,
  failureOf,
  gather,
  inChunks,
  join,
  noise,
  openArchive,
  pack,
  scratch,
  textOf,
  texts,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

const FILES = { a: "one", b: "two" };
const sample = bytesOf("RAFT/1\n\na\n3\none\n\nb\n3\ntwo\n\n");
const stalled = () => new Readable({ read() {} });

describe("inputs", () => {
  const onDisk = () => `${scratch({ file: sample })}/file`;
  test.each([
    ["a path", onDisk],
    ["a file URL", () => pathToFileURL(onDisk())],
    ["an ArrayBuffer", () => sample.slice().buffer],
    ["a Blob", () => new Blob([sample])],
    ["a web stream", () => new Blob([sample]).stream()],
    ["a Node stream", () => fs.createReadStream(onDisk())],
    ["an async iterable", () => inChunks(sample)],
    ["positional reads", () => ({ size: sample.length, readAt: (at, length) => sample.subarray(at, at + length) })],
    ["a list of volumes", () => [sample.subarray(0, 9), new Blob([sample.subarray(9)])]],
    ["volumes with a stream", () => [sample.subarray(0, 9), inChunks(sample.subarray(9))]],
    ["a first volume", () => `${scratch({ "x.001": sample.subarray(0, 9), "x.002": sample.subarray(9) })}/x.001`],
  ])("%s", async (_, input) => expect(await texts(input())).toEqual(FILES));

  test("a file descriptor is read and left open", async () => {
    const fd = fs.openSync(onDisk());
    expect(await texts(fd)).toEqual(FILES);
    fs.closeSync(fd);
  });

  test("callbacks may reuse their buffer, and are closed and freed once", async () => {
    const calls = [];
    const buffer = new Uint8Array(1);
    let at = 0;
    const note = (name) => () => void calls.push(name);
    const read = () => (at < sample.length ? buffer.fill(sample[at++]) : undefined);
    expect(await texts({ open: note("open"), read, close: note("close"), free: note("free") })).toEqual(FILES);
    expect(calls).toEqual(["open", "close", "free"]);
    const cause = new Error("no tape");
    const error = await failureOf(
      openArchive({ open: () => Promise.reject(cause), read, close: note("close"), free: note("free") }),
    );
    expect([error.code, error.cause, calls.slice(3)]).toEqual(["io", cause, ["free"]]);
  });

  test("a stream of text is refused, as its bytes are already lost", async () => {
    expect((await failureOf(openArchive(Readable.from(["RAFT/1\n"])))).code).toBe("usage");
  });

  test("a Node stream that cannot open rejects the call", async () => {
    expect((await failureOf(openArchive(fs.createReadStream(`${scratch()}/none`)))).cause.code).toBe("ENOENT");
  });
});

describe("detection", () => {
  test("content decides, through any number of filters", async () => {
    await using archive = await openArchive(`${scratch({ "a.zip": zlib.gzipSync(zlib.gzipSync(sample)) })}/a.zip`);
    expect([archive.format, archive.filters]).toEqual(["raft", ["gzip", "gzip"]]);
  });

  test.each([
    ["", /empty/],
    ["\n<!DOCTYPE html><html>", /HTML page/],
    ["version https://git-lfs.github.com/spec/v1\noid sha256:00\n", /Git LFS pointer/],
    ['{"error": "no"}', /JSON/],
    ["just some words", /plain text/],
    ["\x01\x02\x03", /binary data/],
  ])("%j is named for what it is", async (content, message) => {
    expect(await failureOf(openArchive(join(content)))).toMatchObject({
      code: "unrecognised",
      message: expect.stringMatching(message),
    });
  });
});

describe("states", () => {
  test("content is read once, and only while its entry is current", async () => {
    await using archive = await openArchive(inChunks(sample));
    const [a, b] = [await archive.next(), await archive.next()];
    expect((await failureOf(a.text())).code).toBe("state");
    expect(textOf(await gather(b.stream()))).toBe("two");
    expect((await failureOf(b.text())).code).toBe("state");
    expect(await archive.next()).toBeUndefined();
  });

  test("a body that was half read is skipped", async () => {
    const bytes = await pack(
      [
        { path: "big", content: noise(9000) },
        { path: "b", content: "two" },
      ],
      { format: "raft" },
    );
    await using archive = await openArchive(inChunks(bytes, [100]));
    for await (const _ of await archive.next()) break;
    expect(await (await archive.next()).text()).toBe("two");
  });

  test("overlapping calls throw, and so does a closed archive", async () => {
    const archive = await openArchive(sample);
    const first = archive.next();
    expect((await failureOf(archive.next())).code).toBe("state");
    expect((await first).path).toBe("a");
    await archive.close();
    expect((await failureOf(archive.next())).code).toBe("state");
  });

  test("a fatal error sticks", async () => {
    const archive = await openArchive(bytesOf("RAFT/1\n\na\nx\n"));
    expect(await failureOf(archive.next())).toBe(await failureOf(archive.next()));
  });

  test.each([[[]], [["gzip"]]])("leaving early releases a stream that has stalled (%j)", async (filters) => {
    const stream = stalled();
    stream.push(
      (await pack([{ path: "a", content: noise(400_000) }], { format: "raft", filters })).subarray(0, 300_000),
    );
    for await (const _ of await openArchive(stream)) break;
    expect(stream.destroyed).toBe(true);
  });

  test("an abort ends a read that would wait for ever", async () => {
    const stream = stalled();
    const error = await failureOf(openArchive(stream, { signal: AbortSignal.timeout(5) }));
    expect([error.name, stream.destroyed]).toEqual(["TimeoutError", true]);
  });

  test("progress counts entries and bytes", async () => {
    const reports = [];
    await unpack(sample, { onProgress: (progress) => reports.push(progress) });
    expect(reports.at(-1)).toEqual({
      entries: 2,
      path: "b",
      bytes: 6,
      inputBytes: sample.length,
      inputSize: sample.length,
    });
  });
});

describe("get", () => {
  const entries = [
    { path: "./a", content: "old" },
    { path: "link", type: "hardlink", linkTarget: "a" },
    { path: "a", content: "new" },
  ];
  test.each([
    ["bytes", (bytes) => bytes],
    ["a compressed file", (bytes) => zlib.gzipSync(bytes)],
    ["a stream", (bytes) => inChunks(bytes)],
  ])("finds what extraction would leave in %s, in any order", async (_, wrap) => {
    await using archive = await openArchive(wrap(await pack(entries, { format: "raft" })));
    const [a, link] = [await archive.get("a"), await archive.get("link")];
    expect([await link.text(), await a.text(), await archive.get("none")]).toEqual(["old", "new", undefined]);
    expect((await archive.next()).path).toBe("./a");
  });

  test("finds a name in the other normal form, unless there is an exact match", async () => {
    const [composed, decomposed] = ["caf\u00e9", "cafe\u0301"];
    const contentAt = async (paths, wanted) => {
      const entries = paths.map((path) => ({ path, content: path }));
      const archive = await openArchive(await pack(entries, { format: "tar" }));
      return (await archive.get(wanted)).text().finally(() => archive.close());
    };
    expect(await contentAt([decomposed], composed)).toBe(decomposed);
    expect(await contentAt([composed], decomposed)).toBe(composed);
    expect(await contentAt([composed, decomposed], composed)).toBe(composed);
  });

  test.each(["raft", "tar", "zip", "iso9660"])("reads no other contents of %s", async (format) => {
    const files = [1, 2, 3].map((seed) => ({ path: `big${seed}`, content: noise(2_000_000, seed) }));
    const bytes = await pack(files.toSpliced(2, 0, { path: "small", content: "hello" }), { format, level: 0 });
    let total = 0;
    const readAt = (at, length) => {
      total += length;
      return bytes.subarray(at, at + length);
    };
    await using archive = await openArchive({ size: bytes.length, readAt });
    expect(await (await archive.get("small")).text()).toBe("hello");
    expect(total).toBeLessThan(400_000);
  });
});

describe("awkward callers", () => {
  const big = noise(400_000);
  async function* stalling(bytes) {
    yield bytes.subarray(0, 300_000);
    await new Promise(() => {});
  }

  test.each([[[]], [["gzip"]]])("closing does not wait for a generator that has stalled (%j)", async (filters) => {
    const bytes = await pack([{ path: "a", content: big }], { format: "raft", filters });
    for await (const _ of await openArchive(stalling(bytes))) break;
    const archive = await openArchive(stalling(bytes));
    const reading = failureOf((await archive.next()).bytes());
    await new Promise((resolve) => setTimeout(resolve, 20));
    await archive.close();
    expect((await reading).code).toBe("state");
  });

  test("a generator may refill one buffer", async () => {
    const bytes = await pack([{ path: "a", content: big }], { format: "raft" });
    function* refilling(buffer = Buffer.alloc(1000)) {
      for (let at = 0; at < bytes.length; at += 1000)
        yield buffer.subarray(0, Buffer.from(bytes.subarray(at, at + 1000)).copy(buffer));
    }
    expect(Buffer.compare((await unpack(refilling()))[0].content, big)).toBe(0);
  });

  test("a signal that is already aborted releases the stream", async () => {
    const stream = fs.createReadStream(`${scratch()}/none`);
    expect((await failureOf(openArchive(stream, { signal: AbortSignal.abort() }))).name).toBe("AbortError");
    expect(stream.destroyed).toBe(true);
  });

  test("getting one entry again and again is no expansion", async () => {
    await using archive = await openArchive(sample, { limits: { expansionFloor: 0, expansion: 2 } });
    for (let i = 0; i < 50; i++) expect(await (await archive.get("a")).text()).toBe("one");
  });

  test("a FileHandle is read", async () => {
    const handle = await fs.promises.open(`${scratch({ file: sample })}/file`);
    expect(await texts(handle)).toEqual(FILES);
    await handle.close();
  });
});
