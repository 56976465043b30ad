import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { type Encoder, type Entry, encodeText, type FormatWriter, Sink, type WriteContext } from "@raft-archive/core";
import { copyPaced, levelFor, NO_BYTES, toFileTime } from "@raft-archive/core/internal";
import { attributesOf } from "./attributes.ts";
import { COPY, LZMA2 } from "./layout.ts";
import { encodeName } from "./names.ts";
import { encodeStartHeader } from "./start-header.ts";
import { encodeHeader, encodeHeaderLocation, type WrittenFile, type WrittenFolder } from "./writing/header.ts";

const LATEST_TIME = 2n ** 63n - 1n;

/** Writes one solid block. The start header needs the place of the last, so all between them is spooled. */
export function write7z(sink: Sink, context: WriteContext): FormatWriter {
  const level = levelFor("7z", context);
  const { threads } = context.options;
  const spool = context.createSpool();
  const files: WrittenFile[] = [];
  let folder: FolderWriter | undefined;

  function timeOf(entry: Entry, field: "mtime" | "atime" | "birthtime"): bigint | undefined {
    const ticks = entry[field] && toFileTime(entry[field]);
    if (ticks === undefined || (ticks > 0n && ticks <= LATEST_TIME)) return ticks;
    context.lose(field);
    return undefined;
  }

  async function finishHeader(): Promise<Uint8Array> {
    if (files.length === 0) return NO_BYTES;
    const header = encodeHeader(files, await folder?.finish());
    if (level === 0) return header;
    folder = await startFolder(spool.sink, level, threads);
    await folder.write(header);
    return encodeHeaderLocation(await folder.finish(), crc32(header));
  }

  return {
    takesUnknownSize: true,
    refuse({ path, type, linkTarget }) {
      if (path === "" || path.includes("\0")) return { reason: "the name is empty or holds a zero byte" };
      return type === "symlink" && !linkTarget ? { reason: "the link has no target" } : undefined;
    },
    async add(entry, content) {
      let size = 0;
      let crc = 0;
      for await (const chunk of entry.type === "symlink" ? [encodeText(entry.linkTarget ?? "")] : content) {
        if (chunk.length === 0) continue;
        size += chunk.length;
        crc = crc32(chunk, crc);
        folder ??= await startFolder(spool.sink, level, threads);
        await folder.write(chunk);
      }
      files.push({
        name: encodeName(entry.path),
        isDirectory: entry.type === "directory",
        size,
        crc,
        attributes: attributesOf(entry),
        mtime: timeOf(entry, "mtime"),
        atime: timeOf(entry, "atime"),
        birthtime: timeOf(entry, "birthtime"),
      });
    },
    async finish() {
      const header = await finishHeader();
      const packed = await spool.toSource();
      await sink.write(encodeStartHeader({ offset: packed.size, size: header.length, crc: crc32(header) }));
      await copyPaced(packed.chunks(), sink, context);
      await sink.write(header);
      spool.release();
    },
    abort: () => folder?.abort(),
  };
}

interface FolderWriter extends Pick<Sink, "write"> {
  finish(): Promise<WrittenFolder>;
  abort(): void;
}

async function startFolder(output: Sink, level: number, threads: number | undefined): Promise<FolderWriter> {
  const offset = output.position;
  const lzma = level > 0 ? await import("@raft-archive/codecs/compressors/lzma") : undefined;
  const compressor = await lzma?.createLzma2Encoder(output, { level, threads });
  const encoder: Encoder = compressor ?? { write: (chunk) => output.write(chunk), finish() {} };
  // An encoder may keep its chunks and a file's may be reused, so they are copied on the way.
  const input = new Sink((chunk) => encoder.write(chunk));
  return {
    write: (chunk) => input.write(chunk),
    async finish() {
      await input.flush();
      await encoder.finish();
      return {
        method: Number.parseInt(compressor ? LZMA2 : COPY, 16),
        properties: compressor ? [compressor.dictionaryByte] : [],
        offset,
        packedSize: output.position - offset,
        size: input.position,
      };
    },
    abort: () => encoder.abort?.(),
  };
}
