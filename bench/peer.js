// One job by one JavaScript peer, each in the way that its own README shows: node peer.js PEER JOB INPUT OUTPUT [CALLS]
// With CALLS it does the job that often, each time into an empty ./out, and prints the seconds that each call took.
import fs from "node:fs";
import { pipeline } from "node:stream/promises";
import zlib from "node:zlib";

const [peer, job, input, output, calls] = process.argv.slice(2);

const streaming = (pack, unpack) => ({
  create: () => pipeline(pack(input), zlib.createGzip(), fs.createWriteStream(output)),
  extract: () => pipeline(fs.createReadStream(input), zlib.createGunzip(), unpack(output)),
});

const PEERS = {
  async raft() {
    const raft = await import("../dist/node/index.js");
    return {
      create: () => raft.create(output, ["."], { cwd: input }),
      extract: () => raft.extract(input, output),
    };
  },
  // For `bun peer.js`. It takes contents from memory, and keeps no modes or times.
  "Bun.Archive": () => ({
    async create() {
      const paths = fs.readdirSync(input, { recursive: true, withFileTypes: true }).filter((one) => one.isFile());
      const files = paths.map(({ parentPath, name }) => `${parentPath}/${name}`);
      const contents = Object.fromEntries(files.map((file) => [file.slice(input.length + 1), fs.readFileSync(file)]));
      fs.writeFileSync(output, await new Bun.Archive(contents, { compress: "gzip" }).bytes());
    },
    extract: () => new Bun.Archive(fs.readFileSync(input)).extract(output),
  }),
  async "node-tar"() {
    const tar = await import("tar");
    return {
      create: () => tar.create({ file: output, gzip: true, cwd: input }, ["."]),
      extract: () => tar.extract({ file: input, cwd: output, sync: true }),
    };
  },
  async "tar-fs"() {
    const { default: tar } = await import("tar-fs");
    return streaming(tar.pack, tar.extract);
  },
  async "modern-tar"() {
    const { packTar, unpackTar } = await import("modern-tar/fs");
    return streaming(packTar, unpackTar);
  },
  async "adm-zip"() {
    const { default: AdmZip } = await import("adm-zip");
    return {
      create() {
        const zip = new AdmZip();
        zip.addLocalFolder(input);
        zip.writeZip(output);
      },
      extract: () => new AdmZip(input).extractAllTo(output),
      update() {
        const zip = new AdmZip(input);
        zip.updateFile(
          zip.getEntries().find(({ entryName }) => entryName === `./${output}`),
          fs.readFileSync(`changed/${output}`),
        );
        zip.writeZip("out/a.zip");
      },
    };
  },
};

const run = (await PEERS[peer]())[job];

async function timedCall() {
  fs.rmSync("out", { recursive: true, force: true });
  fs.mkdirSync("out");
  const start = performance.now();
  await run();
  return (performance.now() - start) / 1000;
}

if (calls) {
  const times = [];
  while (times.length < Number(calls)) times.push(await timedCall());
  console.log(JSON.stringify(times));
} else await run();
