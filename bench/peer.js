// One job by one JavaScript peer, each in the way that its own README shows: node peer.js PEER JOB INPUT OUTPUT
import fs from "node:fs";
import { pipeline } from "node:stream/promises";
import zlib from "node:zlib";

const [peer, job, input, output] = process.argv.slice(2);

const streaming = (pack, unpack) => ({
  create: () => pipeline(pack(input), zlib.createGzip(), fs.createWriteStream(output)),
  extract: () => pipeline(fs.createReadStream(input), zlib.createGunzip(), unpack(output)),
});

const PEERS = {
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

await (await PEERS[peer]())[job]();
