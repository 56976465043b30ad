import zlib from "node:zlib";
import type { Source } from "@raft-archive/core";
import { type DeflateEngine, type DeflateSettings, damaged, endedEarly } from "./engine.ts";

const OUTPUT_CHUNK_SIZE = 1024 * 1024;
// Enough to even out stretches of small files, where the consumer is slower, and of large ones, where zlib is.
const CHUNKS_AHEAD = 16;
// A trip to the thread pool costs more than compressing this much.
const MOST_BYTES_INLINE = 8 * 1024;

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

export const zlibEngine: DeflateEngine = { inflate, inflateSmall, deflate };
