// How many requests a job takes, and what becomes of it where a second one is not to be had.
import fs from "node:fs";
import { Operation } from "@raft-archive/core/internal";
import fc from "fast-check";
import {
  convert,
  extract,
  failureOf,
  MemoryOutput,
  noise,
  openArchive,
  pack,
  prose,
  run,
  sameBytes,
  scratch,
  testWith,
  textOf,
  unpack,
} from "testkit";
import { describe, expect, test, vi } from "vitest";
import { openUrl } from "../src/input.ts";
import { bytesReceived, command, serve } from "./server.ts";

// Larger than what the first reply remembers.
const files = ["a", "b", "c", "d"].map((path, seed) => ({ path, content: noise(1_500_000, seed + 1) }));
const others = files.map(({ path }, seed) => ({ path, content: noise(1_500_000, seed + 11) }));
const made = (entries, format) =>
  pack(entries, { format, reproducible: true, ...(/zip|7z|gz/.test(format) && { level: 0 }) });
const isRight = (read, entries = files) =>
  read.length === entries.length && read.every(({ content }, index) => sameBytes(content, entries[index].content));

async function readBackwards(url) {
  await using archive = await openArchive(url);
  const read = [];
  for (const { path } of files.toReversed()) read.unshift({ content: await (await archive.get(path)).bytes() });
  return read;
}

describe.each(["zip", "7z", "iso", "tar", "raft.gz"])("%s", async (format) => {
  const [archive, another] = [await made(files, format), await made(others, format)];

  test("is extracted and converted by one request each", async () => {
    const { url, traffic } = await serve(archive);
    const [folder, output] = [scratch(), new MemoryOutput()];
    await extract(url, folder);
    await convert(url, output, { format: "tar" });
    expect(traffic.requests.length).toBe(2);
    expect(isRight(await unpack(output.bytes()))).toBe(true);
    expect(isRight(files.map(({ path }) => ({ content: fs.readFileSync(`${folder}/${path}`) })))).toBe(true);
  });

  test.each([
    ["works once", (n) => n > 1 && { status: 410 }],
    ["is replaced after the first request", (n) => n > 1 && { body: another, etag: '"2"' }],
    ["is replaced, with a weak tag", (n) => ({ body: n > 1 ? another : archive, etag: 'W/"1"' })],
    ["refuses ranges", (_, { headers }) => headers.range && { status: 501 }],
    ["ignores ranges", () => ({ ranges: false })],
  ])("is read in order and out of turn from a link that %s", async (_, plan) => {
    expect(isRight(await unpack((await serve(archive, plan)).url))).toBe(true);
    expect(isRight(await readBackwards((await serve(archive, plan)).url))).toBe(true);
  });
});

test("the command tests a zip, and extracts it as tar does, by one request each", async () => {
  const { url, traffic } = await serve(await made(files, "zip"));
  expect((await command(["test", url])).status).toBe(0);
  expect((await command(["tar", "-xf", url], {}, scratch())).status).toBe(0);
  expect(traffic.requests.length).toBe(2);
});

test("one file of an indexed archive takes three requests, also where it straddles two blocks", async () => {
  const entries = Array.from({ length: 100 }, (_, i) => ({ path: `${i}`, content: prose(50_000, i + 1) }));
  const archive = await made(entries, "raft.gz");
  for (const path of ["0", "62", "99"]) {
    const { url, traffic } = await serve(archive);
    expect((await command(["cat", url, path])).out).toBe(textOf(entries[path].content));
    expect(traffic.requests.length).toBeLessThanOrEqual(3);
  }
});

test("a loop over a zip takes its directory by a range, and its entries from the first reply", async () => {
  const zip = await made(files, "zip");
  const { url, traffic } = await serve(zip);
  expect(isRight(await unpack(url))).toBe(true);
  expect(traffic.ranges.map(([, end]) => end)).toEqual([zip.length]);
});

describe("reads at any position", () => {
  const file = noise(12_000_000);
  const opened = async (url, use, options = {}) => {
    const operation = new Operation({});
    const input = await openUrl(url, operation, options);
    const isSound = async ([at, length]) => {
      const buffer = new Uint8Array(Math.min(length, file.length - at));
      await input.data.readInto(buffer, at);
      return sameBytes(buffer, file.subarray(at, at + buffer.length));
    };
    return use(isSound, input).finally(() => operation.release());
  };

  test("a head, a table and two blocks take four requests and under 1 MiB", async () => {
    const { url, traffic } = await serve(file);
    const reads = [
      [0, 16_384],
      [file.length - 200_000, 200_000],
      [6_000_000, 250_000],
      [6_250_000, 250_000],
    ];
    const received = await bytesReceived(() =>
      opened(url, async (isSound) => {
        for (const read of reads) expect(await isSound(read)).toBe(true);
      }),
    );
    expect(traffic.ranges).toEqual(reads.slice(1).map(([at, length]) => [at, at + length]));
    expect(received).toBeLessThan(1 << 20);
  });

  test("a first reply that is not read any more is ended", async () => {
    const { url, traffic } = await serve(file);
    await opened(url, async (isSound) => {
      await isSound([11_000_000, 10]);
      await vi.waitFor(() => expect(traffic.requests[0].socket.destroyed).toBe(true), 5000);
      expect(await isSound([0, 300_000])).toBe(true);
    });
  });

  test("they give the file's bytes, whether they overlap and whatever becomes of ranges", async () => {
    const read = fc.tuple(
      fc.nat(119).map((n) => n * 100_000),
      fc.constantFrom(1, 100_000, 200_000, 1_000_000, 5_000_000),
    );
    const server = fc.record({
      rangesUntil: fc.constantFrom(0, 3, Infinity),
      dropsAt: fc.nat(4),
      cap: fc.constantFrom(300_000, Infinity),
    });
    const check = async (rounds, { rangesUntil, dropsAt, cap }, readsAll, seeks) => {
      const { url } = await serve(file, (n) => ({
        ranges: n <= rangesUntil,
        cap,
        dropAfter: n === dropsAt ? 70_000 : undefined,
      }));
      const use = async (isSound, input) => {
        if (seeks) input.expectSeeks();
        for (const round of rounds) expect(await Promise.all(round.map(isSound))).not.toContain(false);
      };
      await opened(url, use, { readsAll });
    };
    const rounds = fc.array(fc.array(read, { minLength: 1, maxLength: 6 }), { minLength: 1, maxLength: 4 });
    await fc.assert(fc.asyncProperty(rounds, server, fc.boolean(), fc.boolean(), check), {
      seed: 1,
      numRuns: +process.env.SEEDS || 12,
    });
  });
});

describe("volumes are found beside a URL", () => {
  const content = noise(300_000);

  async function served(script, step = {}, missing = { status: 404 }) {
    const cwd = scratch({ f: content });
    run("sh", ["-ec", script], { cwd });
    return serve(content, (_, { url }) => {
      const [path, query] = url.split("?");
      const file = cwd + decodeURIComponent(path);
      return query === "key=k" && fs.existsSync(file) ? { body: fs.readFileSync(file), ...step } : missing;
    });
  }

  for (const [name, script] of [
    ["a #1.zip", "zip -s 64k 'a #1.zip' f"],
    ["a.7z.001", "7z a -v100k a.7z f"],
    ["a.tgz.aa", "tar cz f | split -b 100k - a.tgz."],
  ]) {
    testWith(
      "zip",
      "7z",
      "split",
    )(name, async () => {
      const page = { body: Buffer.from("<html>"), headers: { "content-type": "text/html" } };
      for (const [step, missing] of [[], [{ etag: "" }, { status: 403 }], [{ ranges: false }, page]]) {
        const { origin } = await served(script, step, missing);
        expect(isRight(await unpack(`${origin}/${encodeURIComponent(name)}?key=k`), [{ content }])).toBe(true);
      }
    });
  }

  test("but not on a server that answers every name with the same file", async () => {
    const { origin, traffic } = await serve(await made([{ path: "f", content }], "7z"));
    expect(isRight(await unpack(`${origin}/a.7z.001`), [{ content }])).toBe(true);
    expect(traffic.requests.length).toBeLessThan(6);
  });

  testWith("zip", "7z")("one that is missing, or the first, is named", async () => {
    const { origin } = await served("zip -s 64k a.zip f; rm a.z02; 7z a -v100k a.7z f");
    expect((await failureOf(unpack(`${origin}/a.zip?key=k`))).message).toContain('"a.z02"');
    expect((await failureOf(unpack(`${origin}/a.7z.002?key=k`))).message).toContain('"a.7z.001"');
  });
});
