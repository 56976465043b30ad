import { createHash, toHex } from "@raft-archive/codecs/ciphers/crypto";
import { type Chunks, encodeText, type FormatWriter, type Sink, type WriteContext } from "@raft-archive/core";
import { toBase32 } from "./digest.ts";
import { ESCAPED_FIELD, uriOf } from "./names.ts";

const RECORD_END = encodeText("\r\n\r\n");
const DESCRIPTION = encodeText("software: raft-archive\r\nformat: WARC File Format 1.0\r\n");
const EARLIEST = Date.UTC(1970, 0, 1);
const LATEST = Date.UTC(9999, 11, 31, 23, 59, 59);

export async function writeWarc(sink: Sink, context: WriteContext): Promise<FormatWriter> {
  const date = formatDate(context.defaultTime);
  let lastId = "";

  /** The header has the block's digest, so the block waits in a spool. */
  async function writeRecord(type: string, fields: string[], block: Chunks): Promise<void> {
    const spool = context.createSpool();
    const hash = createHash("sha1");
    for await (const chunk of block) {
      hash.update(chunk);
      await spool.sink.write(chunk);
    }
    const spooled = await spool.toSource();
    const lines = [
      `WARC-Type: ${type}`,
      `WARC-Date: ${date}`,
      ...fields,
      `WARC-Block-Digest: sha1:${toBase32(hash.digest())}`,
      `Content-Length: ${spooled.size}`,
    ];
    lastId = uuidOf([lastId, ...lines].join("\n"));
    await sink.write(encodeText(["WARC/1.0", ...lines, `WARC-Record-ID: <urn:uuid:${lastId}>`, "", ""].join("\r\n")));
    await sink.writeAll(spooled.chunks());
    await sink.write(RECORD_END);
    spool.release();
  }

  await writeRecord("warcinfo", ["Content-Type: application/warc-fields"], [DESCRIPTION]);
  return {
    takesUnknownSize: true,
    refuse: ({ path }) => (path === "" || path === "/" ? { reason: "the name is empty" } : undefined),
    add({ path, mtime }, content) {
      const { uri, isEscaped } = uriOf(path);
      const fields = [`WARC-Target-URI: ${uri}`, "Content-Type: application/octet-stream"];
      if (isEscaped) fields.push(`${ESCAPED_FIELD}: yes`);
      if (mtime) fields.push(`Last-Modified: ${formatDate(mtime)}`);
      if (mtime && (mtime.getTime() < EARLIEST || mtime.getTime() > LATEST)) context.lose("mtime");
      return writeRecord("resource", fields, content);
    },
    finish() {},
  };
}

function formatDate(time: Date): string {
  return new Date(Math.min(Math.max(time.getTime(), EARLIEST), LATEST)).toISOString().replace(/\.\d+/, "");
}

/** Made from a hash and not by chance, so that the same entries give the same bytes. Version 8 is for such uses. */
function uuidOf(text: string): string {
  const digits = toHex(createHash("sha256").update(encodeText(text)).digest());
  return digits.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5");
}
