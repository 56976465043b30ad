import { ArchiveError, type Limits, type Source } from "@raft-archive/core";
import { loadXxHash } from "../../../checksums/xxhash/index.ts";
import { BLOCK_HEADER_SIZE, COMPRESSED, damaged, FRAME_MAGIC, MAX_BLOCK_SIZE, RAW, RLE } from "../format.ts";
import { BLOCK_START, BlockCursor, input } from "./block-input.ts";
import { readFrameHeader, readNumber } from "./frame-header.ts";
import { History } from "./history.ts";
import { LiteralsDecoder } from "./literals.ts";
import { SequencesDecoder } from "./sequences.ts";

// The low four bits are free.
const SKIPPABLE_MAGIC = 0x184d2a50;
// Versions 0.2 to 0.7 counted up to today's magic number.
const OLDEST_DRAFT_MAGIC = FRAME_MAGIC - 6;

/** Decodes one frame and verifies its checksum. A skippable frame yields nothing. */
export async function* decodeZstdFrame(source: Source, limits: Limits): AsyncGenerator<Uint8Array> {
  try {
    const magic = await readNumber(source, 4);
    if (magic === FRAME_MAGIC) yield* decodeFrame(source, limits);
    else if (magic >>> 4 === SKIPPABLE_MAGIC >>> 4) await source.skip(await readNumber(source, 4));
    else if (magic >= OLDEST_DRAFT_MAGIC && magic < FRAME_MAGIC) {
      throw new ArchiveError("unsupported", `the data is in the draft format of zstd 0.${magic & 15}`);
    } else throw damaged("a frame has no magic number");
  } catch (error) {
    if (error instanceof ArchiveError) error.offset ??= source.position;
    throw error;
  }
}

async function* decodeFrame(source: Source, limits: Limits): AsyncGenerator<Uint8Array> {
  const { windowSize, contentSize, hasChecksum } = await readFrameHeader(source);
  const checksum = hasChecksum ? (await loadXxHash()).xxh64() : undefined;
  const blockLimit = Math.min(windowSize, MAX_BLOCK_SIZE);
  const history = new History(windowSize, blockLimit, limits);
  const literals = new LiteralsDecoder();
  const sequences = new SequencesDecoder();
  let total = 0;
  for (let last = false; !last; ) {
    skipEmptyBlocks(source);
    const header = await readNumber(source, BLOCK_HEADER_SIZE);
    const type = (header >> 1) & 3;
    const size = header >> 3;
    last = (header & 1) === 1;
    if (type > COMPRESSED) throw damaged("a block has a reserved type");
    if (size > (type === COMPRESSED ? MAX_BLOCK_SIZE : blockLimit)) {
      throw damaged("a block is longer than its frame allows");
    }
    let block = await source.read(type === RLE ? 1 : size);
    if (type === COMPRESSED) {
      input.set(block, BLOCK_START);
      const cursor = new BlockCursor(BLOCK_START + size);
      const literalCount = literals.decode(cursor);
      block = history.execute(sequences.decode(cursor), literalCount);
    } else {
      if (type !== RAW) block = new Uint8Array(size).fill(block[0]);
      if (!last) history.append(block);
    }
    total += block.length;
    if (contentSize !== undefined && (last ? total !== contentSize : total > contentSize)) {
      throw damaged(`a frame does not hold the ${contentSize} bytes that it declares`);
    }
    checksum?.update(block);
    if (block.length > 0) yield block;
  }
  if (checksum && checksum.digest() !== (await readNumber(source, 4))) {
    throw new ArchiveError("checksum", "checksum mismatch: the zstd data is damaged");
  }
}

/** Zeros read as empty blocks, and the unwritten part of a download can hold hundreds of millions of those. */
function skipEmptyBlocks(source: Source): void {
  const { window } = source;
  let zeros = 0;
  while (zeros < window.length && window[zeros] === 0) zeros++;
  source.consume(zeros - (zeros % BLOCK_HEADER_SIZE));
}
