import { ArchiveError, type Chunks, hasMagic, type Source } from "@raft-archive/core";
import { isAllZero, NO_BYTES } from "@raft-archive/core/contract";
import { equalBytes, paddingFor } from "@raft-archive/kit";
import { crc32 } from "../../checksums/crc32/index.ts";
import { uint32Bytes } from "../../machinery/numbers/index.ts";
import { type Decoded, type DecodeOptions, outputOf, type Step } from "../../threads/index.ts";
import { createLzma2Relay, type Lzma2Relay, submitChunks } from "../lzma/decode/lzma2.ts";
import { type BlockHeader, readBlockHeader } from "./block-header.ts";
import { type Check, loadCheck } from "./checks.ts";
import {
  ALIGNMENT,
  type BlockRecord,
  damaged,
  HEADER_MAGIC,
  INDEX_INDICATOR,
  mismatch,
  numberBytes,
  streamFooter,
  withCrc,
} from "./fields.ts";

/** The records that the index must have, as a digest, so that memory does not grow with the number of blocks. */
interface ExpectedRecords {
  count: number;
  length: number;
  digest: number;
}

/** What follows a block's data. */
interface BlockEnd {
  statedCheck: Uint8Array;
  offset: number;
  unpaddedSize: number;
}

/** A block is a header, its decoded chunks, and an end. */
type Part = BlockHeader | Decoded | BlockEnd;

/** Decodes one whole xz stream, verifies its checks, index and footer, and leaves `source` just past it. */
export async function* decodeXzStream(source: Source, options: DecodeOptions): AsyncGenerator<Uint8Array> {
  const flags = await readStreamHeader(source);
  const startCheck = await loadCheck(flags[1]);
  const records: ExpectedRecords = { count: 0, length: 0, digest: 0 };
  const relay = createLzma2Relay(options);
  const results = relay.results(submitBlocks(source, relay, startCheck().digest().length));
  const parts = results[Symbol.asyncIterator]();
  for await (const header of results) {
    const { unpaddedSize, size } = yield* finishBlock(header as BlockHeader, parts, startCheck());
    const record = Uint8Array.of(...numberBytes(unpaddedSize), ...numberBytes(size));
    if (size === 0) yield NO_BYTES;
    records.count++;
    records.length += record.length;
    records.digest = crc32(record, records.digest);
  }
  const indexStart = source.position;
  await verifyIndex(source, records);
  const offset = source.position;
  const footer = streamFooter(flags, offset - indexStart);
  if (!equalBytes(await source.read(footer.length), footer)) {
    throw damaged("the footer does not fit the stream", offset);
  }
}

async function readStreamHeader(source: Source): Promise<Uint8Array> {
  const offset = source.position;
  if (!hasMagic(await source.read(HEADER_MAGIC.length), HEADER_MAGIC))
    throw damaged("its signature is missing", offset);
  const flagsAndCrc = await source.read(6);
  const flags = flagsAndCrc.slice(0, 2);
  if (!equalBytes(flagsAndCrc, withCrc(flags))) throw mismatch("header", offset);
  if (flags[0] === 0 && flags[1] <= 0x0f) return flags;
  throw new ArchiveError("unsupported", "the xz header has flags that are not supported", { offset });
}

/** Reads the blocks' framing, which may be far ahead of their output. */
async function* submitBlocks(source: Source, relay: Lzma2Relay, checkSize: number): AsyncGenerator<Step<Part>> {
  while ((await source.peek(1))[0] !== INDEX_INDICATOR) {
    const start = source.position;
    const header = await readBlockHeader(source);
    yield { size: 0, result: header };
    const dataStart = source.position;
    yield* submitChunks(source, relay, header, header.size);
    const end = source.position;
    if (header.codedSize !== undefined && header.codedSize !== end - dataStart) {
      throw damaged("a block does not have its stated size", start);
    }
    if (!isAllZero(await source.read(paddingFor(end - start, ALIGNMENT)))) throw damaged("padding is not zero", end);
    const statedCheck = await source.read(checkSize);
    yield { size: 0, result: { statedCheck, offset: end, unpaddedSize: end - start + checkSize } };
  }
}

/** Takes the rest of a block from `parts`, undoes its further filters and verifies its check. */
async function* finishBlock(
  header: BlockHeader,
  parts: AsyncIterator<Part>,
  check: Check,
): AsyncGenerator<Uint8Array, BlockRecord> {
  let part: Part = (await parts.next()).value;
  async function* decoded(): AsyncGenerator<Uint8Array> {
    for (; "chunks" in part; part = (await parts.next()).value) yield* outputOf(part);
  }
  let size = 0;
  for await (const chunk of header.stages.reduce<Chunks>((chunks, stage) => stage(chunks), decoded())) {
    check.update(chunk);
    size += chunk.length;
    yield chunk;
  }
  const { statedCheck, offset, unpaddedSize } = part as BlockEnd;
  if (!equalBytes(statedCheck, check.digest())) throw mismatch("data", offset);
  return { unpaddedSize, size };
}

/** A number has only one valid form, so the index is known to the byte from the blocks that were read. */
async function verifyIndex(source: Source, records: ExpectedRecords): Promise<void> {
  const offset = source.position;
  const head = Uint8Array.of(INDEX_INDICATOR, ...numberBytes(records.count));
  const padding = new Uint8Array(paddingFor(head.length + records.length, ALIGNMENT));
  const headFits = equalBytes(await source.read(head.length), head);
  let crc = crc32(head);
  let digest = 0;
  for await (const chunk of source.chunks(records.length)) {
    crc = crc32(chunk, crc);
    digest = crc32(chunk, digest);
  }
  if (!headFits || digest !== records.digest || !isAllZero(await source.read(padding.length))) {
    throw damaged("the index does not fit the blocks", offset);
  }
  if (!equalBytes(await source.read(4), uint32Bytes(crc32(padding, crc)))) throw mismatch("index", offset);
}
