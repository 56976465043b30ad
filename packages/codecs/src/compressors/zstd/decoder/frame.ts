import { ArchiveError, type Source } from "@raft-archive/core";
import { defineTask, type Task } from "@raft-archive/threads";
import { damaged } from "../../../machinery/lz77/errors.ts";
import { type Decoded, type DecodeOptions, outputOf, Relay, type Step } from "../../../threads/index.ts";
import {
  BLOCK_HEADER_SIZE,
  type BlockHeader,
  COMPRESSED,
  FRAME_MAGIC,
  MAX_BLOCK_SIZE,
  parseBlockHeader,
} from "../format.ts";
import type { Blocks, Settings } from "./blocks.ts";
import { readFrameHeader, readNumber } from "./frame-header.ts";

// The low four bits are free.
const SKIPPABLE_MAGIC = 0x184d2a50;
// Versions 0.2 to 0.7 counted up to today's magic number.
const OLDEST_DRAFT_MAGIC = FRAME_MAGIC - 6;
const LARGEST_STEP = 1024 * 1024;
const SMALL_WORK = 16 * 1024 * 1024;

export const task: Task<typeof import("./blocks.ts")> = defineTask(() => import("./blocks.ts"));

/** Decodes one frame and verifies its checksum. A skippable frame yields nothing. */
export async function* decodeZstdFrame(source: Source, options: DecodeOptions): AsyncGenerator<Uint8Array> {
  try {
    const magic = await readNumber(source, 4);
    if (magic === FRAME_MAGIC) yield* decodeFrame(source, options);
    else if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) await source.skip(await readNumber(source, 4));
    else if (magic >= OLDEST_DRAFT_MAGIC && magic < FRAME_MAGIC) {
      throw new ArchiveError("unsupported", `the data is in the draft format of zstd 0.${magic & 15}`);
    } else throw damaged("zstd", "a frame has no magic number");
  } catch (error) {
    if (error instanceof ArchiveError) error.offset ??= source.position;
    throw error;
  }
}

async function* decodeFrame(source: Source, { limits, threads }: DecodeOptions): AsyncGenerator<Uint8Array> {
  const header = await readFrameHeader(source);
  const blockLimit = Math.min(header.windowSize, MAX_BLOCK_SIZE);
  const relay = new Relay(task, { ...header, blockLimit, limits }, { limits, threads, smallWork: SMALL_WORK });
  let checksum: number | undefined;
  for await (const decoded of relay.results(submitBlocks(source, relay, blockLimit))) {
    yield* outputOf(decoded);
    checksum = decoded.value;
  }
  if (header.hasChecksum && checksum !== (await readNumber(source, 4))) {
    throw new ArchiveError("checksum", "checksum mismatch: the zstd data is damaged");
  }
}

/** Each step is one block, and those behind it that have arrived whole. */
async function* submitBlocks(
  source: Source,
  relay: Relay<Settings, Blocks, number>,
  blockLimit: number,
): AsyncGenerator<Step<Decoded<number>>> {
  const sizeOf = (block: BlockHeader): number => Math.max(block.size, block.type === COMPRESSED ? blockLimit : 0);
  for (let last = false; !last; ) {
    skipEmptyBlocks(source);
    if (!(await source.fill(BLOCK_HEADER_SIZE))) await source.read(BLOCK_HEADER_SIZE);
    let block = parseBlockHeader(source.look(), 0);
    const flaw = flawOf(block, blockLimit);
    if (flaw) throw damaged("zstd", flaw);
    await source.fill(block.end);
    const [window, offset] = [source.look(), source.position];
    let size = sizeOf(block);
    while (!block.last && block.end < LARGEST_STEP) {
      const next = parseBlockHeader(window, block.end);
      if (next.size === 0 || next.end > window.length || flawOf(next, blockLimit)) break;
      if (size + sizeOf(next) > LARGEST_STEP) break;
      size += sizeOf(next);
      block = next;
    }
    last = block.last;
    yield relay.submit({ bytes: await source.read(block.end), offset }, Math.max(size, block.end));
  }
}

export function flawOf({ type, size }: BlockHeader, blockLimit: number): string | undefined {
  if (type > COMPRESSED) return "a block has a reserved type";
  return size > (type === COMPRESSED ? MAX_BLOCK_SIZE : blockLimit)
    ? "a block is longer than its frame allows"
    : undefined;
}

/** Zeros read as empty blocks, and the unwritten part of a download can hold hundreds of millions of those. */
function skipEmptyBlocks(source: Source): void {
  const window = source.look();
  let zeros = 0;
  while (zeros < window.length && window[zeros] === 0) zeros++;
  source.consume(zeros - (zeros % BLOCK_HEADER_SIZE));
}
