import type { BlockDecoder } from "@raft-archive/codecs/compressors/lz4-lzo";
import { ArchiveError, hasMagic, type Source } from "@raft-archive/core";
import { inPieces } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { isSkippable } from "../skippable.ts";
import { LZ4_MAGICS } from "./magics.ts";

const BLOCK_SIZE = 8 * 1024 * 1024;
// These blocks are never stored, so one that does not compress grows.
const LARGEST_BLOCK = BLOCK_SIZE + Math.floor(BLOCK_SIZE / 255) + 16;

/** A legacy frame has no end mark and no checksum: it ends where the next four bytes are not a block's size. */
export async function* readLegacyFrame(source: Source, decoder: BlockDecoder): AsyncGenerator<Uint8Array> {
  for (let total = 0; await source.fill(1); ) {
    // Only the last block is short. After a full one, anything unknown is damage and not trailing data.
    const mayEnd = total % BLOCK_SIZE !== 0;
    const next = await source.peek(5);
    if (isSkippable(next) || LZ4_MAGICS.some((magic) => hasMagic(next, magic))) return;
    if (next.length < 4 && mayEnd) return;
    const size = viewOf(next.length < 4 ? await source.read(4) : next).getUint32(0, true);
    // The Linux build appends the content's size.
    if (next.length === 4 && size === total % 2 ** 32) return source.consume(4);
    if (size === 0 || (size > LARGEST_BLOCK && mayEnd)) return;
    if (size > LARGEST_BLOCK) {
      throw new ArchiveError("corrupt", "the lz4 data is damaged: a block is longer than its frame allows", {
        offset: source.position,
      });
    }
    source.consume(4);
    decoder.forget();
    const block = decoder.decodeLz4(await source.read(size), BLOCK_SIZE);
    total += block.length;
    yield* inPieces(block);
  }
}
