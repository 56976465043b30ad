import type { Limits, Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { defineTask } from "@raft-archive/threads";
import { type Decoded, type DecodeOptions, outputOf, Relay, type Step } from "../../../threads/index.ts";
import * as chunk from "../lzma2-chunk.ts";
import { RANGE_HEADER_SIZE } from "../model.ts";
import {
  type ContextBits,
  damaged,
  MOST_LZMA2_LITERAL_BITS,
  parseContextByte,
  parseDictionaryByte,
} from "../properties.ts";
import type { Chunk } from "./lzma2-task.ts";

const SMALL_WORK = 4 * 1024 * 1024;

const task = defineTask(() => import("./lzma2-task.ts"));

export interface Lzma2Stream {
  dictionaryByte: number;
  /** The decoded size, if the container states it. The stream must then have exactly that many bytes. */
  size?: number;
}

export type Lzma2Relay = Relay<Limits, Chunk, void>;

export function createLzma2Relay({ limits, threads }: DecodeOptions): Lzma2Relay {
  return new Relay(task, limits, { limits, threads, smallWork: SMALL_WORK });
}

/** Decodes one raw LZMA2 stream, and leaves `source` just past its end byte. */
export async function* decodeLzma2(source: Source, options: Lzma2Stream & DecodeOptions): AsyncGenerator<Uint8Array> {
  const relay = createLzma2Relay(options);
  for await (const decoded of relay.results(submitChunks(source, relay, options))) yield* outputOf(decoded);
}

/**
 * Each chunk states its lengths, so the stream can be cut without decoding it. Each new dictionary begins a run, of
 * `runSize` bytes if that is known.
 */
export async function* submitChunks(
  source: Source,
  relay: Lzma2Relay,
  { dictionaryByte, size = Infinity }: Lzma2Stream,
  runSize?: number,
): AsyncGenerator<Step<Decoded>> {
  const reach = Math.min(parseDictionaryByte(dictionaryByte), size);
  let properties: ContextBits | undefined;
  let total = 0;
  for (;;) {
    const [control] = await source.read(1);
    if (control === chunk.END_OF_CHUNKS) break;
    if (control > chunk.STORED && control < chunk.CODED) throw damaged("a chunk is of no known kind");
    const beginsRun = control === chunk.STORED_WITH_NEW_DICTIONARY || control >= chunk.CODED_WITH_NEW_DICTIONARY;
    if (beginsRun) {
      relay.beginRun(runSize);
      properties = undefined;
    } else if (total === 0) throw damaged("the first chunk does not begin a dictionary");

    const isStored = control < chunk.CODED;
    const length = (isStored ? 0 : (control & 0x1f) << 16) + (await readLength(source));
    total += length;
    if (total > size) throw damaged("it goes on past its stated size");
    const bodyLength = isStored ? length : await readLength(source);
    if (control >= chunk.CODED_WITH_NEW_PROPERTIES) properties = await readContextBits(source);
    if (!isStored && !properties) throw damaged("a chunk has no properties");
    if (!isStored && bodyLength < RANGE_HEADER_SIZE) throw damaged("a chunk is too short");

    const body = await source.peek(bodyLength);
    const dictionarySize = beginsRun ? reach : undefined;
    const contextBits = control >= chunk.CODED_WITH_NEW_STATE ? properties : undefined;
    const job = { dictionarySize, contextBits, isStored, length, body, isWhole: body.length === bodyLength };
    yield relay.submit(job, Math.max(length, bodyLength));
    await source.skip(bodyLength);
  }
  if (total < size && size !== Infinity) throw damaged("it ends before its stated size");
}

async function readLength(source: Source): Promise<number> {
  return viewOf(await source.read(2)).getUint16(0) + 1;
}

async function readContextBits(source: Source): Promise<ContextBits> {
  const contextBits = parseContextByte((await source.read(1))[0]);
  if (contextBits.previousByte + contextBits.literalPosition <= MOST_LZMA2_LITERAL_BITS) return contextBits;
  throw damaged("its properties are not valid");
}
