// The pool as a program meets it: each case is a process of its own, on the built library.
import fs from "node:fs";
import os from "node:os";
import { attempt, ROOT, scratch } from "testkit";
import { expect, test } from "vitest";

const PRELUDE = `
  import fs from "node:fs";
  import * as raft from "${ROOT}/dist/node/index.js";
  const workers = [];
  process.on("worker", (worker) => workers.push(worker));
  const content = Buffer.alloc(6e6, "some text ");
  // Enough for bzip2 to want a worker.
  const viaWorker = (threads) => roundTrip({ format: "tar.bz2", threads }, content.subarray(0, 40_000));
  const roundTrip = async (options, bytes = content) => {
    const files = await raft.unpack(await raft.pack({ a: bytes }, { level: 1, ...options }), { threads: options.threads });
    return bytes.equals(files.get("a"));
  };`;

/** What the program returns. It fails if a promise is left pending, or if anything is printed beside the result. */
function resultOf(program, { before = "", flags = "" } = {}) {
  const text = `${PRELUDE} console.log(JSON.stringify(await (async () => { ${program} })()));`;
  const cwd = scratch({ "program.mjs": text });
  const result = attempt("sh", ["-c", `${before} exec "$0" ${flags} program.mjs`, process.execPath], { cwd });
  expect(result).toMatchObject({ status: 0, stderr: "" });
  return JSON.parse(result.text);
}

test("small archives start no worker, and neither do large ones with one thread", () => {
  const program = `
    const results = [];
    for (const format of ["zip", "7z", "tar.gz", "tar.bz2", "tar.xz", "tar.lz", "tar.zst", "tar.lz4", "tar.lzo"]) {
      results.push(await roundTrip({ format }, content.subarray(0, 10_000)));
      results.push(await roundTrip({ format, threads: 1 }, content.subarray(0, format === "tar.bz2" ? 2e5 : 6e6)));
    }
    const files = Array.from({ length: 400 }, (_, i) => ({ path: "f" + i, content: "" }));
    await raft.extract(await raft.pack(files, { format: "tar" }), "out", { threads: 1 });
    return { right: results.every(Boolean), workers: workers.length };`;
  expect(resultOf(program)).toEqual({ right: true, workers: 0 });
});

test("twenty calls at once share the pool, which does not keep the process alive", () => {
  const program = `
    // Idle workers now stay for good, so the process ends only if they do not hold it.
    const later = setTimeout;
    globalThis.setTimeout = (action, delay) => later(action, delay >= 1000 ? 1e9 : delay);
    const results = await Promise.all(Array.from({ length: 20 }, () => viaWorker(8)));
    const fits = workers.length > 0 && workers.length <= (await import("node:os")).availableParallelism();
    return { right: results.every(Boolean), fits };`;
  expect(resultOf(program)).toEqual({ right: true, fits: true });
});

test("a block that waits for a worker is held once", () => {
  const program = `
    const calls = Array.from({ length: 24 }, () => raft.pack({ a: content }, { format: "tar.zst", threads: 2 }));
    let most = 0;
    const timer = setInterval(() => {
      // The second waits until the buffers that the first found are freed.
      gc();
      gc();
      most = Math.max(most, process.memoryUsage().arrayBuffers);
    }, 50);
    await Promise.all(calls);
    clearInterval(timer);
    return most / calls.length / 2 ** 20;`;
  // A block has 4 MiB.
  const mebibytesEach = resultOf(program, { flags: "--expose-gc" });
  expect(mebibytesEach).toBeGreaterThan(4);
  expect(mebibytesEach).toBeLessThan(8);
});

const PERMISSION = process.allowedNodeEnvironmentFlags.has("--permission") ? "permission" : "experimental-permission";

test.each(
  Object.entries({
    "there are too few descriptors": {
      before: "ulimit -n 128;",
      first: `await viaWorker(1);
        const held = [];
        try { for (;;) held.push(fs.openSync("/dev/null")); } catch { held.slice(-3).forEach((fd) => fs.closeSync(fd)); }`,
    },
    "the process may not have threads": { flags: `--no-warnings --allow-fs-read='*' --${PERMISSION}` },
    "each is stopped as it starts": { first: `process.on("worker", (worker) => worker.terminate());`, started: true },
    "they die while idle": {
      first: "await viaWorker(2); await Promise.all(workers.map((worker) => worker.terminate()));",
      started: true,
    },
  }),
)("the work is done without workers if %s", (_, { first = "", started = false, ...shell }) => {
  const program = `${first}
    const results = await Promise.all([1, 2, 3].map(() => viaWorker(2)));
    return { right: results.every(Boolean), started: workers.length > 0 };`;
  expect(resultOf(program, shell)).toEqual({ right: true, started });
});

test.runIf(os.availableParallelism() > 1)("gzip loses nothing if a worker dies with its buffers", () => {
  const program = `
    let deaths = 0;
    let sent = 0;
    process.on("worker", (worker) => {
      const post = worker.postMessage.bind(worker);
      worker.postMessage = (request, moved) => {
        post(request, moved);
        if (moved.length > 0 && ++deaths) worker.terminate();
      };
    });
    async function* slowly() {
      for (; sent < 2 || (deaths === 0 && sent < 500); sent++) {
        yield content;
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
    }
    const packed = await raft.pack({ a: slowly() }, { format: "raw", filters: ["gzip"], level: 1, threads: 2 });
    const bytes = (await import("node:zlib")).gunzipSync(packed);
    return { died: deaths > 0, right: bytes.equals(Buffer.alloc(sent * content.length, "some text ")) };`;
  expect(resultOf(program)).toEqual({ died: true, right: true });
});

test("without WebAssembly, gzip and zip go to zlib", () => {
  const program = `
    const bytesBy = (engine, format) => raft.pack({ a: content.subarray(0, 9000) }, { engine, format, reproducible: true });
    const isSame = async (format) => Buffer.compare(await bytesBy(undefined, format), await bytesBy("zlib", format)) === 0;
    return [await isSame("tar.gz"), await isSame("zip"), await roundTrip({ format: "tar.gz", engine: "wasm" })];`;
  expect(resultOf(program, { flags: `--import 'data:text/javascript,delete globalThis.WebAssembly'` })).toEqual([
    true,
    true,
    true,
  ]);
});

test.runIf(fs.existsSync("/proc/self/fd"))("an abort at any moment leaves no descriptor, file or worker", () => {
  const program = `
    fs.writeFileSync("input", content);
    const descriptors = () => fs.readdirSync("/proc/self/fd").length;
    async function abortAfter(turns, ending) {
      const controller = new AbortController();
      const options = { signal: controller.signal, level: 1, threads: 2 };
      const outcome = raft.create("out.tar." + ending, ["input"], options).then(() => fs.rmSync("out.tar." + ending), () => {});
      while (turns-- > 0) await new Promise((resolve) => setTimeout(resolve, 1));
      controller.abort();
      await outcome;
    }
    // The first worker makes Node open the standard streams.
    void [process.stdout, process.stderr];
    const before = descriptors();
    for (const turns of [0, 1, 4, 16]) for (const ending of ["zst", "xz", "gz"]) await abortAfter(turns, ending);
    while (workers.some(({ threadId }) => threadId > 0)) await new Promise((resolve) => setTimeout(resolve, 20));
    return { started: workers.length > 0, leaked: descriptors() - before, files: fs.readdirSync(".").sort() };`;
  expect(resultOf(program)).toEqual({ started: true, leaked: 0, files: ["input", "program.mjs"] });
});
