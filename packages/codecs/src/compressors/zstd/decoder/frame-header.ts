import { ArchiveError, type Source } from "@raft-archive/core";
import { damaged } from "../../../machinery/lz77/errors.ts";
import { littleEndian } from "../../../machinery/numbers/index.ts";
import { HAS_CHECKSUM, MIN_WINDOW_LOG, RESERVED_FLAG, SINGLE_SEGMENT } from "../format.ts";

export interface FrameHeader {
  windowSize: number;
  contentSize?: number;
  hasChecksum: boolean;
}

const DICTIONARY_ID_BYTES = [0, 1, 2, 4];
// No offset is larger, so a larger window changes nothing.
const LARGEST_WINDOW = 2 ** 31;

/** Reads the header that follows the magic number. */
export async function readFrameHeader(source: Source): Promise<FrameHeader> {
  const descriptor = await readNumber(source, 1);
  if (descriptor & RESERVED_FLAG) throw damaged("zstd", "a frame header sets a reserved bit");
  const singleSegment = (descriptor & SINGLE_SEGMENT) !== 0;
  const window = singleSegment ? 0 : await readNumber(source, 1);
  const dictionary = await readNumber(source, DICTIONARY_ID_BYTES[descriptor & 3]);
  if (dictionary !== 0) {
    throw new ArchiveError("unsupported", `the zstd data needs a separate dictionary, number ${dictionary}`, {
      hint: "Decompress it first with: zstd -d -D DICTIONARY",
    });
  }
  const sizeBytes = 1 << (descriptor >> 6);
  const contentSize =
    sizeBytes > 1 || singleSegment ? (await readNumber(source, sizeBytes)) + (sizeBytes === 2 ? 256 : 0) : undefined;
  const statedWindow = singleSegment ? Infinity : 2 ** (MIN_WINDOW_LOG + (window >> 3)) * (1 + (window & 7) / 8);
  return {
    windowSize: Math.min(statedWindow, contentSize ?? Infinity, LARGEST_WINDOW),
    contentSize,
    hasChecksum: (descriptor & HAS_CHECKSUM) !== 0,
  };
}

/** An unsigned little-endian number of `length` bytes. */
export async function readNumber(source: Source, length: number): Promise<number> {
  return littleEndian(await source.read(length));
}
