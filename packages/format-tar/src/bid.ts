import { hasMagic, type Source } from "@raft-archive/core";
import { isAllZero } from "@raft-archive/core/contract";
import { decodeLatin1 } from "@raft-archive/kit";
import { isHeader } from "./block/checksum.ts";
import { BLOCK_SIZE, END_SIZE, FIELDS, RECORD_SIZE } from "./block/layout.ts";

// Mode, two ids, size, time and checksum, as octal digits with their terminators.
const NUMBER_FIELDS = /^([ 0-7]{6}[ 0-7\0][ \0]){3}([ 0-7]{11}[ \0]){2}[ 0-7]{6}[ 0-7\0][ \0]$/;

export function bidOnHeader(head: Uint8Array): number {
  if (isHeader(head)) return 100;
  // A header that is damaged or cut short must not pass for a bare compressed file.
  const numbers = decodeLatin1(head.subarray(FIELDS.mode.offset, FIELDS.typeflag.offset));
  const hasNumbers = NUMBER_FIELDS.test(numbers) && numbers.includes("\0");
  const hasSignature = ["ustar\0", "ustar  \0"].some((magic) => hasMagic(head, magic, FIELDS.magic.offset));
  return hasNumbers || hasSignature ? 20 : 0;
}

/** An empty archive is its end blocks and nothing else, so only its length tells it from a file of zeros. */
export async function bidOnZeros(source: Source, filtered: boolean): Promise<number> {
  if (!isAllZero(await source.peek(END_SIZE))) return 0;
  const bytes = await source.peek(RECORD_SIZE + BLOCK_SIZE);
  let zeros = 0;
  while (zeros + BLOCK_SIZE <= bytes.length && isAllZero(bytes.subarray(zeros, zeros + BLOCK_SIZE)))
    zeros += BLOCK_SIZE;
  if (zeros < END_SIZE || zeros > RECORD_SIZE) return 0;
  if (zeros < bytes.length) return isHeader(bytes.subarray(zeros)) ? 2 : 0;
  // Behind a filter the zeros could be a file's content, so only the two lengths that tools write count.
  return !filtered || zeros === END_SIZE || zeros === RECORD_SIZE ? 2 : 0;
}
