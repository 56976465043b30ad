// What a runtime with a disk and threads must do besides. It works in the current directory, and prints its results.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { Worker } from "node:worker_threads";
import { checksForAnywhere, resultsOf, TEXT } from "./anywhere.js";

/** Counts the replies of workers, since a job that they fail is quietly done again on the main thread. */
function watchWorkers() {
  const counts = { done: 0, undone: [] };
  const watched = new WeakSet();
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (...message) {
    if (!watched.has(this)) {
      watched.add(this);
      this.on("message", (reply) => (reply.undone ? counts.undone.push(reply.undone) : counts.done++));
    }
    return postMessage.apply(this, message);
  };
  return counts;
}

export async function main(raft, sync) {
  const { create, diff, extract, pack, unpack } = raft;
  const counts = watchWorkers();
  async function untilAReply(before) {
    for (let turns = 0; counts.done === before && turns < 500; turns++) await new Promise((go) => setTimeout(go, 20));
  }
  const onWorkers = (work) => async () => {
    const before = counts.done;
    await work();
    await untilAReply(before);
    if (counts.done === before || counts.undone.length > 0) throw new Error(`workers did not do it: ${counts.undone}`);
    return "works on workers";
  };

  async function extractMany() {
    // The pause lets a worker start, however busy the machine is.
    async function* slowly(bytes) {
      yield bytes.subarray(0, bytes.length / 2);
      await untilAReply(counts.done);
      yield bytes.subarray(bytes.length / 2);
    }
    const files = Array.from({ length: 800 }, (_, i) => ({ path: `many/${i}`, content: `file ${i}` }));
    await extract(slowly(await pack(files, { format: "tar" })), ".", { threads: 2 });
    if (files.some(({ path, content }) => fs.readFileSync(path, "utf8") !== content)) throw new Error("a file changed");
  }

  async function packATree() {
    fs.mkdirSync("tree");
    for (const name of ["a.txt", "b.log", ".ignore"])
      fs.writeFileSync(`tree/${name}`, name === ".ignore" ? "*.log" : TEXT);
    await create("tree.zip", ["tree"], { ignoreFiles: [".ignore"] });
    await extract("tree.zip", "copy");
    return JSON.stringify([fs.readdirSync("copy/tree").sort(), await diff("tree.zip", "copy")]);
  }

  async function keepAttributes() {
    const archive = await pack([{ path: "marked", content: "", xattrs: new Map([["user.a", Uint8Array.of(7)]]) }], {
      format: "tar",
    });
    await extract(archive, ".", { xattrs: true });
    for await (const { xattrs } of await raft.openTree("marked", { xattrs: true })) return String(xattrs.get("user.a"));
  }

  async function download() {
    const bytes = await pack({ "a.txt": "over HTTP" }, { format: "tar.gz" });
    const server = http.createServer((_, response) => response.writeHead(200, { connection: "close" }).end(bytes));
    await once(server.listen(0, "127.0.0.1"), "listening");
    const files = await unpack(`http://127.0.0.1:${server.address().port}/a.tar.gz`).finally(() => server.close());
    return new TextDecoder().decode(files.get("a.txt"));
  }

  async function withoutWaiting() {
    const files = { "a.txt": TEXT.repeat(20), "left out": "" };
    const archive = sync.packSync(files, { format: "tar.gz", threads: 2, filter: (path) => path === "a.txt" });
    sync.extractSync(archive, "at-once");
    if (fs.readFileSync("at-once/a.txt", "utf8") !== files["a.txt"]) throw new Error("the content changed");
    return sync.openFileSystemSync(archive).readdirSync("/").join();
  }

  // The faster a codec is, the more it does before it starts a worker.
  const compress = (format, copies) => async () => {
    const bytes = await pack({ "a.txt": TEXT.repeat(copies) }, { format, level: 1, threads: 2 });
    const files = await unpack(bytes, { threads: 2 });
    if (new TextDecoder().decode(files.get("a.txt")) !== TEXT.repeat(copies)) throw new Error("the content changed");
  };
  const COPIES = Object.entries({ "tar.bz2": 1, "tar.xz": 1, "tar.zst": 20, "tar.gz": 20 });
  const results = await resultsOf([
    ...checksForAnywhere(raft),
    ...COPIES.map(([format, copies]) => [`compress ${format}`, onWorkers(compress(format, copies))]),
    ["extract many files", onWorkers(extractMany)],
    ["pack a tree", packATree],
    ["keep attributes", () => keepAttributes().catch((error) => `${error.code}: ${error.message}`)],
    ["download", download],
    ["call synchronously", withoutWaiting],
  ]);
  console.log(JSON.stringify(results));
}
