import type { Chunks, WriteContext } from "@raft-archive/core";
import { concat, copyOf, pullerOf, type Steps, threshold, wait } from "@raft-archive/core/contract";
import { FieldWriter } from "../records/fields.ts";

export const BLOCK_SIZE: number = 512 * 1024;

const LONGEST_STORED_BLOCK = 0xffff;
const STORED_HEADER_LENGTH = 5;

/**
 * Cuts content into blocks of one size, so that the output does not depend on how it came. `onBlock` gets each but
 * the last, which is returned, and is empty only if all the content is.
 */
export function* cutIntoBlocks(
  content: Chunks,
  { measuring }: WriteContext,
  onBlock: (block: Uint8Array) => Promise<void>,
): Steps<Uint8Array> {
  const blockSize = threshold(BLOCK_SIZE);
  let pieces: Uint8Array[] = [];
  let filled = 0;
  const chunks = pullerOf(content);
  for (let next = yield* wait(chunks.next()); !next.done; next = yield* wait(chunks.next())) {
    for (let at = 0; at < next.value.length; ) {
      if (filled === blockSize) {
        yield onBlock(concat(pieces));
        [pieces, filled] = [[], 0];
      }
      const piece = next.value.subarray(at, at + blockSize - filled);
      // What is only measured is zeros that never change, and may be terabytes.
      pieces.push(measuring ? piece : copyOf(piece));
      filled += piece.length;
      at += piece.length;
    }
  }
  return concat(pieces);
}

/** `bytes` as deflate's stored blocks. Unlike an engine's level 0, their length follows from that of `bytes` alone. */
export function asStoredBlocks(bytes: Uint8Array, last: boolean): Uint8Array {
  const output = new FieldWriter(storedBlocksLength(bytes.length));
  for (let at = 0; at < bytes.length; at += LONGEST_STORED_BLOCK) {
    const piece = bytes.subarray(at, at + LONGEST_STORED_BLOCK);
    const isFinal = last && at + piece.length === bytes.length;
    output.uint8(Number(isFinal)).uint16(piece.length).uint16(~piece.length).copy(piece);
  }
  return output.bytes;
}

export function storedBlocksLength(length: number): number {
  return length + Math.ceil(length / LONGEST_STORED_BLOCK) * STORED_HEADER_LENGTH;
}
