import { BlockDecoder } from "@raft-archive/codecs/compressors/lz4-lzo";
import { ArchiveError, checkLimit, type ReadContext, type Source } from "@raft-archive/core";
import { inPieces } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { hasNextMember } from "../members.ts";
import { type Checksum, type Header, readHeader, readUint32 } from "./header.ts";
import { MAGIC } from "./magic.ts";

const LARGEST_BLOCK = 64 * 1024 * 1024;

export async function* readLzop(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  const decoder = await BlockDecoder.open(context.limits);
  try {
    do {
      const header = await readHeader(source);
      for (let size = await readUint32(source); size !== 0; size = await readUint32(source)) {
        yield* inPieces(await readBlock(source, size, header, decoder, context));
      }
    } while (await hasNextMember(source, context, { name: "lzop", magics: [MAGIC] }));
  } finally {
    decoder.close();
  }
}

async function readBlock(
  source: Source,
  size: number,
  { contentChecksums, compressedChecksums, deltaDistance }: Header,
  decoder: BlockDecoder,
  { limits }: ReadContext,
): Promise<Uint8Array> {
  const offset = source.position;
  const compressedSize = await readUint32(source);
  if (size > LARGEST_BLOCK || compressedSize > size || compressedSize === 0) {
    throw new ArchiveError("corrupt", "the lzop data is damaged: a block has impossible sizes", { offset });
  }
  checkLimit(limits, "decoderMemory", compressedSize, { offset });
  const stored = compressedSize === size;
  const contentSums = await source.read(4 * contentChecksums.length);
  const compressedSums = await source.read(stored ? 0 : 4 * compressedChecksums.length);
  let block = await source.read(compressedSize);
  if (!stored) {
    verify(block, compressedChecksums, compressedSums, offset);
    block = decoder.decodeLzo(block, size);
  }
  if (deltaDistance > 0) block = undoDelta(block, deltaDistance);
  verify(block, contentChecksums, contentSums, offset);
  return block;
}

function verify(bytes: Uint8Array, checksums: readonly Checksum[], sums: Uint8Array, offset: number): void {
  if (checksums.some((checksum, i) => checksum(bytes) !== viewOf(sums).getUint32(4 * i))) {
    throw new ArchiveError("checksum", "checksum mismatch: the lzop data is damaged", { offset });
  }
}

function undoDelta(differences: Uint8Array, distance: number): Uint8Array {
  const bytes = differences.slice();
  for (let i = distance; i < bytes.length; i++) bytes[i] += bytes[i - distance];
  return bytes;
}
