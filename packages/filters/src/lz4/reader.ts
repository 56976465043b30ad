import { type Checksum, loadXxHash } from "@raft-archive/codecs/checksums/xxhash";
import { BlockDecoder } from "@raft-archive/codecs/compressors/lz4-lzo";
import { ArchiveError, hasMagic, type ReadContext, type Source } from "@raft-archive/core";
import { inPieces } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { hasNextMember } from "../members.ts";
import { isSkippable, SKIPPABLE_MAGICS, skipFrames } from "../skippable.ts";
import { readDescriptor, STORED } from "./descriptor.ts";
import { readLegacyFrame } from "./legacy.ts";
import { LEGACY_MAGIC, LZ4_MAGICS } from "./magics.ts";

export async function* readLz4(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  const decoder = await BlockDecoder.open(context.limits);
  try {
    do {
      if (isSkippable(await source.peek(4))) await skipFrames(source, context);
      else if (hasMagic(await source.read(4), LEGACY_MAGIC)) yield* readLegacyFrame(source, decoder);
      else yield* readFrame(source, decoder);
    } while (await hasNextMember(source, context, { name: "lz4", magics: [...LZ4_MAGICS, ...SKIPPABLE_MAGICS] }));
  } finally {
    decoder.close();
  }
}

async function* readFrame(source: Source, decoder: BlockDecoder): AsyncGenerator<Uint8Array> {
  const hash = await loadXxHash();
  const { linked, hasBlockChecksums, hasContentChecksum, contentSize, maxBlockSize } = await readDescriptor(
    source,
    hash,
  );
  const checksum = hasContentChecksum ? hash.xxh32() : undefined;
  let total = 0;
  decoder.forget();
  for (let header = await readUint32(source); header !== 0; header = await readUint32(source)) {
    const size = header & ~STORED;
    if (size > maxBlockSize) throw damaged("a block is longer than its frame allows", source);
    let block = await source.read(size);
    if (hasBlockChecksums) await verify(hash.xxh32().update(block), source);
    if (!linked) decoder.forget();
    if (header < STORED) block = decoder.decodeLz4(block, maxBlockSize);
    else if (linked) decoder.remember(block);
    checksum?.update(block);
    total += block.length;
    yield* inPieces(block);
  }
  if (total !== (contentSize ?? total)) {
    throw damaged(`a frame does not hold the ${contentSize} bytes that it declares`, source);
  }
  if (checksum) await verify(checksum, source);
}

async function readUint32(source: Source): Promise<number> {
  return viewOf(await source.read(4)).getUint32(0, true);
}

async function verify(checksum: Checksum, source: Source): Promise<void> {
  const offset = source.position;
  if (checksum.digest() !== (await readUint32(source))) {
    throw new ArchiveError("checksum", "checksum mismatch: the lz4 data is damaged", { offset });
  }
}

function damaged(reason: string, source: Source): ArchiveError {
  return new ArchiveError("corrupt", `the lz4 data is damaged: ${reason}`, { offset: source.position });
}
