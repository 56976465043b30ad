// Runs in Chromium: each contender with its defaults, on bytes that are already in memory.
import * as zipJs from "@zip.js/zip.js";
import * as fflate from "fflate";
import { pack, unpack } from "../dist/browser/index.js";

const through = async (bytes, stream) =>
  new Uint8Array(await new Response(new Blob([bytes]).stream().pipeThrough(stream)).arrayBuffer());
const same = (a, b) => a.length === b.length && a.every((byte, i) => byte === b[i]);
const byRaft = (run) => ({ raft: () => run(undefined), 'raft, `engine: "wasm"`': () => run("wasm") });

async function zipWithZipJs(files) {
  const writer = new zipJs.ZipWriter(new zipJs.Uint8ArrayWriter());
  await Promise.all([...files].map(([path, bytes]) => writer.add(path, new zipJs.Uint8ArrayReader(bytes))));
  return writer.close();
}

async function jobsOn(tar) {
  const files = await unpack(tar);
  const gzipped = await through(tar, new CompressionStream("gzip"));
  return {
    Deflate: {
      ...byRaft((engine) => pack({ tar }, { format: "raw", filters: ["gzip"], engine })),
      fflate: () => fflate.gzipSync(tar),
      "Compression streams": () => through(tar, new CompressionStream("gzip")),
      check: (output) => same(fflate.gunzipSync(output), tar),
    },
    Inflate: {
      ...byRaft(async (engine) => [...(await unpack(gzipped, { readAs: "raw", engine })).values()][0]),
      fflate: () => fflate.gunzipSync(gzipped),
      "Compression streams": () => through(gzipped, new DecompressionStream("gzip")),
      check: (output) => same(output, tar),
    },
    "Create .zip": {
      ...byRaft((engine) => pack(files, { format: "zip", engine })),
      fflate: () => fflate.zipSync(Object.fromEntries(files)),
      "zip.js": () => zipWithZipJs(files),
      check(output) {
        const back = fflate.unzipSync(output);
        return [...files].every(([path, bytes]) => same(back[path], bytes));
      },
    },
  };
}

/** For each job, each contender's times in ms. */
globalThis.measure = async (rounds) => {
  const tar = new Uint8Array(await (await fetch("sample.tar")).arrayBuffer());
  const times = {};
  for (const [job, { check, ...contenders }] of Object.entries(await jobsOn(tar))) {
    times[job] = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
    for (let round = 0; round < rounds; round++) {
      for (const [name, run] of Object.entries(contenders)) {
        const start = performance.now();
        const output = await run();
        times[job][name].push(performance.now() - start);
        if (round === 0 && !check(output)) throw new Error(`${job} by ${name} gave wrong bytes`);
      }
    }
  }
  return times;
};
