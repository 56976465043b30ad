import zlib from "node:zlib";
import type { Source } from "@raft-archive/core";
import { crc32 } from "../../checksums/crc32/index.ts";
import { type DeflateEngine, type DeflateSettings, damaged, endedEarly, type Member } from "./engine.ts";

const OUTPUT_CHUNK_SIZE = 1024 * 1024;
// Enough to even out stretches of small files, where the consumer is slower, and of large ones, where zlib is.
const CHUNKS_AHEAD = 16;
// A trip to the thread pool costs more than compressing this much.
const MOST_BYTES_INLINE = 8 * 1024;
const GZIP_HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0);
const GZIP_TRAILER_LENGTH = 8;

/** zlib works on Node's thread pool, a few chunks ahead of the consumer. */
async function* inflate(source: Source): AsyncGenerator<Uint8Array> {
  const stream = zlib.createInflateRaw({ chunkSize: OUTPUT_CHUNK_SIZE });
  const ready: Uint8Array[] = [];
  let ended = false;
  let failure: unknown;
  let starved = false;
  let wake = (): void => {};
  const fail = (error: unknown): void => {
    failure ??= error;
    wake();
  };
  stream.on("data", (chunk: Uint8Array) => {
    if (ready.push(chunk) >= CHUNKS_AHEAD) stream.pause();
    wake();
  });
  stream.on("end", () => {
    ended = true;
    wake();
  });
  stream.on("error", (error) => fail(damaged(error, source)));
  const feeding = feed(stream, source).then((inputEnded) => {
    starved = inputEnded;
    wake();
  }, fail);
  try {
    for (;;) {
      const chunk = ready.shift();
      if (stream.isPaused()) stream.resume();
      if (chunk) yield chunk;
      else if (ended) return await feeding;
      else if (failure) break;
      else {
        // An error discards what the stream still holds, so it learns of the input's end only when drained.
        if (starved && stream.readableLength === 0 && !stream.writableEnded) stream.end();
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
    throw starved ? await endedEarly(source) : failure;
  } finally {
    stream.destroy();
    await feeding;
  }
}

/** Consumes just what zlib takes. True if the input ran out before zlib had left any of it over. */
async function feed(stream: zlib.InflateRaw, source: Source): Promise<boolean> {
  while (await source.fill(1)) {
    const input = source.window;
    const before = stream.bytesWritten;
    if (stream.destroyed) return false;
    await new Promise<void>((resolve) => {
      stream.once("close", resolve);
      stream.write(input, () => {
        stream.off("close", resolve);
        resolve();
      });
    });
    const taken = stream.bytesWritten - before;
    source.consume(taken);
    if (taken < input.length) return false;
  }
  return true;
}

function inflateSmall(
  bytes: Uint8Array,
  most: number,
  dictionary?: Uint8Array,
): ReturnType<DeflateEngine["inflateSmall"]> {
  // One byte to spare lets zlib see the end without a second buffer.
  const chunkSize = Math.max(most + 1, zlib.constants.Z_MIN_CHUNK);
  try {
    const options = { info: true, chunkSize, maxOutputLength: most + 1, dictionary };
    const { buffer, engine } = zlib.inflateRawSync(bytes, options) as unknown as { buffer: Buffer; engine: zlib.Zlib };
    return buffer.length > most ? undefined : { output: buffer, consumed: engine.bytesWritten };
  } catch {
    return undefined;
  }
}

/** One trip to the thread pool, as the members of one gzip stream: setting up zlib costs more than a small file. */
async function inflateMany(members: readonly Member[]): Promise<Uint8Array[] | undefined> {
  const total = members.reduce((sum, { size }) => sum + size, 0);
  // One byte to spare lets zlib see the end without a second buffer.
  const options = { chunkSize: Math.max(total + 1, zlib.constants.Z_MIN_CHUNK), maxOutputLength: total + 1 };
  const output = await new Promise<Buffer | undefined>((resolve) => {
    zlib.gunzip(frameAsGzip(members), options, (_error, bytes) => resolve(bytes));
  });
  if (output?.length !== total) return undefined;
  let end = output.byteOffset;
  const contents = members.map(({ size }) => {
    end += size;
    return new Uint8Array(output.buffer, end - size, size);
  });
  // A member's data could itself hold a trailer and a header, so zlib's own check is not enough.
  return contents.every((content, i) => crc32(content) === members[i].crc) ? contents : undefined;
}

function frameAsGzip(members: readonly Member[]): Buffer {
  const framing = GZIP_HEADER.length + GZIP_TRAILER_LENGTH;
  const framed = Buffer.allocUnsafe(members.reduce((sum, { data }) => sum + framing + data.length, 0));
  let at = 0;
  for (const { data, size, crc } of members) {
    framed.set(GZIP_HEADER, at);
    framed.set(data, at + GZIP_HEADER.length);
    at = framed.writeUInt32LE(crc, at + GZIP_HEADER.length + data.length);
    at = framed.writeUInt32LE(size, at);
  }
  return framed;
}

async function deflate(block: Uint8Array, { level, dictionary, last }: DeflateSettings): Promise<Uint8Array> {
  const options = {
    level,
    dictionary: dictionary.length > 0 ? dictionary : undefined,
    finishFlush: last ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH,
    // Room for the worst case, so that a block is a single trip to the thread pool.
    chunkSize: block.length + (block.length >> 8) + 128,
  };
  if (block.length <= MOST_BYTES_INLINE) return zlib.deflateRawSync(block, options);
  return new Promise((resolve, reject) => {
    zlib.deflateRaw(block, options, (error, output) => (error ? reject(error) : resolve(output)));
  });
}

export function createZlibEngine(threads?: number): DeflateEngine {
  return { inflate, inflateSmall, deflate, inflateMany: threads === 1 ? undefined : inflateMany };
}
