// Every kind of input, through formats, filters and encryption, into every kind of output, with expired chunks overwritten.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { Writable } from "node:stream";
import fc from "fast-check";
import {
  convert,
  extract,
  join,
  MemoryOutput,
  noise,
  pack,
  prose,
  sameBytes,
  scratch,
  seededRandom,
  unpack,
} from "testkit";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";

const KIB = 1024;
// The spool's memory becomes 32 KiB, a block 4 KiB or its history, and a worker starts after 12 KiB.
const SHRINKS = 256;
const THRESHOLDS = [0, 512, 4 * KIB, 12 * KIB, 16 * KIB, 32 * KIB, 64 * KIB, 256 * KIB];

const before = globalThis.raftRehearsal;
beforeAll(() => {
  globalThis.raftRehearsal = { spoils: true, shrinks: SHRINKS };
});
afterAll(() => {
  globalThis.raftRehearsal = before;
});

function openFile(file, flags) {
  const fd = fs.openSync(file, flags);
  onTestFinished(() => fs.closeSync(fd));
  return fd;
}

/** Gives the next bytes on each call, always in the same buffer. */
function refiller(bytes, seed) {
  const [buffer, random] = [new Uint8Array(40 * KIB), seededRandom(seed)];
  let at = 0;
  return () => {
    const piece = bytes.subarray(at, at + 1 + random(buffer.length));
    at += piece.length;
    buffer.fill(7).set(piece);
    return buffer.subarray(0, piece.length);
  };
}

function refillingStream(bytes, seed) {
  const next = refiller(bytes, seed);
  const pull = (stream) => {
    const chunk = next();
    return chunk.length > 0 ? stream.enqueue(chunk) : stream.close();
  };
  return new ReadableStream({ pull }, { highWaterMark: 0 });
}

async function serve(bytes, takesRanges) {
  const server = http.createServer((request, response) => {
    const [, from, to] = (takesRanges && /^bytes=(\d*)-(\d*)$/.exec(request.headers.range ?? "")) || [];
    if (from === undefined) return void response.end(bytes);
    const start = from === "" ? Math.max(bytes.length - Number(to), 0) : Number(from);
    const end = from && to ? Math.min(Number(to) + 1, bytes.length) : bytes.length;
    response.writeHead(206, { etag: '"1"', "content-range": `bytes ${start}-${end - 1}/${bytes.length}` });
    response.end(bytes.subarray(start, end));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/in`;
}

const INPUTS = {
  path: (_, file) => file,
  descriptor: (_, file) => openFile(file, "r"),
  bytes: (bytes) => bytes,
  pipe: (_, file) => spawn("cat", [file]).stdout,
  "stream that refills": (bytes, _, seed) => refillingStream(bytes, seed),
  "callbacks that refill": (bytes, _, seed) => ({ read: refiller(bytes, seed) }),
  "readAt that refills"(bytes) {
    const buffer = new Uint8Array(bytes.length);
    const readAt = async (position, length) => {
      buffer.set(bytes.subarray(position, position + length));
      return buffer.subarray(0, length);
    };
    return { size: bytes.length, readAt };
  },
  "URL with ranges": (bytes) => serve(bytes, true),
  "URL without": (bytes) => serve(bytes, false),
};

/** These keep each chunk as they got it, and look only at the end. */
const keeping = (make) => () => {
  const kept = [];
  return [make((chunk) => void kept.push(chunk)), () => join(...kept)];
};

const OUTPUTS = {
  path: (file) => [file, () => fs.readFileSync(file)],
  descriptor: (file) => [openFile(file, "w"), () => fs.readFileSync(file)],
  memory() {
    const output = new MemoryOutput();
    return [output, () => output.bytes()];
  },
  "fixed buffer"() {
    const buffer = new Uint8Array(4096 * KIB);
    return [buffer, ({ bytesWritten }) => buffer.subarray(0, bytesWritten)];
  },
  callbacks: keeping((write) => ({ write })),
  "web stream": keeping((write) => new WritableStream({ write })),
  "Node stream": keeping((keep) => new Writable({ write: (chunk, _, done) => done(keep(chunk)) })),
  tree: undefined,
};

const kinds = fc
  .record({
    format: fc.constantFrom("raft", "tar", "zip", "zip", "zip", "cpio", "ar", "7z"),
    filters: fc.array(fc.constantFrom("gzip", "gzip", "zstd", "xz", "bzip2", "lz4", "base64"), { maxLength: 2 }),
    method: fc.constantFrom(undefined, "aes", "zipcrypto"),
    level: fc.constantFrom(1, 3),
  })
  .map(({ method, ...kind }) =>
    method && kind.format === "zip" ? { ...kind, encrypt: { method, password: "pw" } } : kind,
  );

const files = fc.array(
  fc.record({
    size: fc
      .tuple(fc.constantFrom(...THRESHOLDS), fc.constantFrom(-1, 0, 1, 300))
      .map(([at, by]) => Math.max(at + by, 0)),
    compresses: fc.boolean(),
    statesSize: fc.boolean(),
  }),
  { minLength: 2, maxLength: 6 },
);

const crossings = fc.record({
  files,
  from: kinds,
  to: kinds,
  output: fc.constantFrom(...Object.keys(OUTPUTS)),
  stream: fc.boolean(),
  threads: fc.constantFrom(1, 2),
  engine: fc.constantFrom("wasm", "wasm", "zlib", "fflate"),
  seed: fc.nat(),
});

async function cross(input, { files, from, to, output, seed, ...options }) {
  const contents = files.map(({ size, compresses }, i) => (compresses ? prose : noise)(size, seed + i));
  const entries = files.map(({ size, statesSize }, i) => ({
    path: `f${i}`,
    size: statesSize ? size : undefined,
    content: refillingStream(contents[i], seed),
  }));
  const bytes = await pack(entries, from);
  const directory = scratch({ in: bytes });
  const opened = await INPUTS[input](bytes, `${directory}/in`, seed);
  const reading = { ...options, password: "pw", stream: options.stream && from.format === "zip" };
  let found = [];
  if (output === "tree") {
    await extract(opened, `${directory}/out`, reading);
    found = fs.readdirSync(`${directory}/out`).map((name) => fs.readFileSync(`${directory}/out/${name}`));
  } else {
    const [target, bytesOf] = OUTPUTS[output](`${directory}/out`);
    const written = bytesOf(await convert(opened, target, { ...reading, ...to }));
    found = (await unpack(written, { password: "pw" })).map(({ content }) => content);
  }
  expect(found.map((content, i) => sameBytes(content, contents[i]))).toEqual(contents.map(() => true));
}

test.each(Object.keys(INPUTS))("contents arrive whole from: %s", (input) => {
  const seed = fc.readConfigureGlobal().seed + 1000 * Object.keys(INPUTS).indexOf(input);
  const numRuns = Math.ceil(fc.readConfigureGlobal().numRuns / 2);
  return fc.assert(
    fc.asyncProperty(crossings, (crossing) => cross(input, crossing)),
    { seed, numRuns, endOnFailure: true },
  );
});
