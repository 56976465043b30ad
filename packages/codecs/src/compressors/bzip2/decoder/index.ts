import { ArchiveError, hasMagic, type Source } from "@raft-archive/core";
import { defineTask } from "@raft-archive/threads";
import { type DecodeOptions, type Pieces, Scout } from "../../../threads/index.ts";
import { addBlockCrc, blockCrc } from "../crc.ts";
import { BLOCK_MARK, BLOCK_UNIT, END_MARK, HIGHEST_LEVEL, MARK_BITS, STREAM_MAGIC } from "../format.ts";
import { BlockDecoder, damaged } from "./block.ts";
import { bitsAt, findNextMark, isMarkAt } from "./marks.ts";
import type { DecodedBlock } from "./task.ts";

// A block that expands further is left to the calling thread, which hands it over piece by piece.
const MOST_OUTPUT_OF_GUESS = 8 * 1024 * 1024;

type Module = typeof import("./task.ts");

const BLOCKS: Pieces<Module, DecodedBlock | undefined> = {
  task: defineTask(() => import("./task.ts")),
  findEnd: findNextMark,
  sizeOf: () => MOST_OUTPUT_OF_GUESS,
  decode: (workers, piece, firstBit) => workers.run("decodeBlock", [piece, firstBit, MOST_OUTPUT_OF_GUESS]),
};

export interface Bzip2Options extends DecodeOptions {
  /** Called just past each stream. True if another follows. */
  hasNext?(): Promise<boolean>;
}

/** Decodes a stream, from its "BZh" on, verifies its checksums and leaves `source` just past it. */
export async function* decodeBzip2Stream(source: Source, options: Bzip2Options): AsyncGenerator<Uint8Array> {
  const decoder = await BlockDecoder.open(source);
  const scout = new Scout(source, BLOCKS, options);
  try {
    do yield* decodeBlocks(source, decoder, scout);
    while (await options.hasNext?.());
  } finally {
    scout.close();
    decoder.close();
  }
}

async function* decodeBlocks(
  source: Source,
  decoder: BlockDecoder,
  scout: Scout<Module, DecodedBlock | undefined>,
): AsyncGenerator<Uint8Array> {
  const largestLength = (await readLevel(source)) * BLOCK_UNIT;
  let streamCrc = 0;
  for (let firstBit = 0; ; ) {
    const offset = source.position;
    const { isEnd, statedCrc, size } = await peekMark(source, firstBit);
    if (isEnd) {
      source.consume(size);
      return checkCrc(streamCrc, statedCrc, offset);
    }
    const guessed = await scout.take(firstBit);
    const isRight = guessed?.crc === statedCrc && guessed.length <= largestLength;
    const { endBit } = isRight ? guessed : await decoder.read(firstBit + MARK_BITS, largestLength);
    let outputSize = 0;
    for (const chunk of isRight ? guessed.chunks : checkedOutput(decoder, statedCrc, offset)) {
      outputSize += chunk.length;
      yield chunk;
    }
    scout.note(outputSize);
    streamCrc = addBlockCrc(streamCrc, statedCrc);
    source.consume(endBit >> 3);
    firstBit = endBit & 7;
  }
}

async function peekMark(source: Source, bit: number): Promise<{ isEnd: boolean; statedCrc: number; size: number }> {
  const size = Math.ceil((bit + MARK_BITS) / 8);
  if (!(await source.fill(size))) await source.read(size);
  const window = source.look();
  const isEnd = isMarkAt(window, bit, END_MARK);
  if (!isEnd && !isMarkAt(window, bit, BLOCK_MARK)) throw damaged("a block lacks its mark", source.position);
  const statedCrc = bitsAt(window, bit + MARK_BITS - 32, 16) * 2 ** 16 + bitsAt(window, bit + MARK_BITS - 16, 16);
  return { isEnd, statedCrc, size };
}

function* checkedOutput(decoder: BlockDecoder, statedCrc: number, offset: number): Generator<Uint8Array> {
  for (let crc = 0; decoder.hasMoreOutput; ) {
    const chunk = decoder.takeOutput();
    crc = blockCrc(chunk, crc);
    // Most blocks are one chunk, so a damaged one is reported as such before a parser trips over it.
    if (!decoder.hasMoreOutput) checkCrc(crc, statedCrc, offset);
    yield chunk;
  }
}

async function readLevel(source: Source): Promise<number> {
  const offset = source.position;
  const header = await source.read(STREAM_MAGIC.length + 1);
  const level = header[STREAM_MAGIC.length] - "0".charCodeAt(0);
  if (hasMagic(header, STREAM_MAGIC) && level >= 1 && level <= HIGHEST_LEVEL) return level;
  throw new ArchiveError("corrupt", "the bzip2 header is damaged", { offset });
}

function checkCrc(actual: number, stated: number, offset: number): void {
  if (actual !== stated) throw new ArchiveError("checksum", "checksum mismatch: the bzip2 data is damaged", { offset });
}
