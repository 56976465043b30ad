// No free tool writes RAR, so the tests do. peers.ci.test.ts has other readers confirm what this writes.
import { bytesOf, join } from "testkit";
import { Rar2Encoder } from "./rar2-method.ts";
import { Rar3Encoder } from "./rar3-method.ts";
import { rar4 } from "./rar4-headers.ts";
import { rar5 } from "./rar5-headers.ts";
import { Rar5Encoder } from "./rar5-method.ts";

const ENCODERS = { rar2: Rar2Encoder, rar3: Rar3Encoder, rar5: Rar5Encoder, rar7: Rar5Encoder };

/** The format that holds each method. */
export const FORMAT_OF = { rar2: 4, rar3: 4, rar5: 5, rar7: 5 };

export const buildRar = async (files, options) => (await buildVolumes(files, options))[0];

/**
 * `options` are the archive's (format, solid, encryptHeaders, volumeSize as bytes of data, oldNames, noEnd), and
 * defaults for each file's (method, password, and what the encoders and headers take).
 */
export async function buildVolumes(files, options) {
  const { format = FORMAT_OF[options.method], volumeSize = Infinity } = options;
  const headers = format === 4 ? rar4 : rar5;
  const headerCipher = options.encryptHeaders && (await headers.cipherFor(options.password, options));
  const seal = (header) => (headerCipher ? headers.seal(header, headerCipher) : header);

  const volumes = [[]];
  let room = volumeSize;
  let encoder = null;
  for (const given of files) {
    const file = { method: "stored", content: "", ...options, ...given };
    if (typeof file.content === "string") file.content = bytesOf(file.content);
    if (file.type || file.service || file.content.length === 0) file.method = given.method ?? "stored";
    file.solid = file.solid && encoder !== null && file.method !== "stored";
    if (ENCODERS[file.method] && !file.solid) encoder = new ENCODERS[file.method](file);
    file.cipher = file.password && file.type !== "directory" && (await headers.cipherFor(file.password, file));
    let rest = ENCODERS[file.method] ? encoder.encode(file.content, file) : file.content;
    if (file.alter) rest = file.alter(rest);
    if (file.cipher) rest = file.cipher.encrypt(rest);
    for (let beganEarlier = false, continues = true; continues; beganEarlier = true) {
      if (room === 0) room = volumes.push([]) && volumeSize;
      const data = rest.subarray(0, room);
      rest = rest.subarray(data.length);
      room -= data.length;
      continues = rest.length > 0;
      volumes.at(-1).push(seal(headers.fileHeader(file, { data, beganEarlier, continues })), data);
    }
  }
  return volumes.map((blocks, number) => {
    const start = headers.start({ ...options, headerCipher, hasVolumes: volumes.length > 1 }, number);
    const end = options.noEnd ? "" : seal(headers.end(number, number < volumes.length - 1));
    return join(start.plain, ...start.headers.map(seal), ...blocks, end);
  });
}

/** The volumes as { name: bytes }, for `scratch`. */
export function named(volumes, { oldNames } = {}) {
  const nameOf = (i) => (oldNames ? `set.${i ? `r${String(i - 1).padStart(2, "0")}` : "rar"}` : `set.part${i + 1}.rar`);
  return Object.fromEntries(volumes.map((volume, i) => [nameOf(i), volume]));
}
