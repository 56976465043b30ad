// zstd's published seekable format: frames that stand alone, and a table of them in a skippable frame at the end.
// The entries lie in another skippable frame, which is the last that the table lists. See docs/index-format.md.
import { type Frame, FrameDecoder } from "@raft-archive/codecs/compressors/zstd";
import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import { ArchiveError, hasMagic, type ReadContext, type Source } from "@raft-archive/core";
import { type BlockIndex, LARGEST_BLOCK } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { blockMismatch, decodeInOrder, ignoreDamaged, readTail } from "../indexes.ts";
import { isSkippable } from "../skippable.ts";
import { ENTRIES, FOOTER_SIZE, HAS_CHECKSUMS, RESERVED_BITS, SKIPPABLE_HEADER_SIZE, TABLE_MAGIC } from "./layout.ts";

export async function readSeekTable(source: Source, context: ReadContext): Promise<BlockIndex<Frame> | undefined> {
  const tail = await readTail(source);
  const footer = await tail(source.size - FOOTER_SIZE, FOOTER_SIZE);
  const recordSize = footer[4] & HAS_CHECKSUMS ? 12 : 8;
  const length = SKIPPABLE_HEADER_SIZE + viewOf(footer).getUint32(0, true) * recordSize + FOOTER_SIZE;
  if (footer[4] & RESERVED_BITS || length > context.limits.decoderMemory) return undefined;
  if (length > source.size) return ignoreDamaged(context);
  const seekTable = await tail(source.size - length, length);
  const view = viewOf(seekTable);
  if (!hasMagic(seekTable, TABLE_MAGIC) || view.getUint32(4, true) !== length - SKIPPABLE_HEADER_SIZE) {
    return ignoreDamaged(context);
  }

  const blocks: Frame[] = [];
  let offset = 0;
  for (let at = SKIPPABLE_HEADER_SIZE; at < length - FOOTER_SIZE; at += recordSize) {
    const checksum = recordSize === 12 ? view.getUint32(at + 8, true) : undefined;
    blocks.push({ offset, length: view.getUint32(at, true), size: view.getUint32(at + 4, true), checksum });
    offset += view.getUint32(at, true);
  }
  // Where files were joined, the table is that of the last alone.
  const last = blocks.at(-1);
  if (!last || offset + length !== source.size) return undefined;

  const frames = new FrameDecoder(decodeOptionsOf(context));
  async function decode(block: Frame, bytes: Uint8Array): Promise<Uint8Array> {
    const stated = isSkippable(bytes) && bytes.length >= SKIPPABLE_HEADER_SIZE && viewOf(bytes).getUint32(4, true);
    if (block.size === 0 && stated === bytes.length - SKIPPABLE_HEADER_SIZE) return new Uint8Array();
    const output = await frames.decode(bytes, block);
    if (!output) throw blockMismatch("zstd", block);
    return output;
  }
  const mayHoldEntries = last.size === 0 && last.length <= Math.min(LARGEST_BLOCK, context.limits.decoderMemory);
  const table = mayHoldEntries ? await readEntries(await tail(last.offset, last.length), frames, context) : undefined;
  const index = { blocks, table, decode, close: () => frames.close() };
  return { ...index, decodeAll: () => decodeInOrder(source, index, context, frames) };
}

async function readEntries(
  frame: Uint8Array,
  frames: FrameDecoder,
  context: ReadContext,
): Promise<Uint8Array | undefined> {
  const { frameMagic, signature, size: sizeAt, data } = ENTRIES;
  const isOurs =
    hasMagic(frame, frameMagic) && hasMagic(frame, signature, SKIPPABLE_HEADER_SIZE) && frame.length > data;
  const size = isOurs ? viewOf(frame).getUint32(sizeAt, true) : Infinity;
  if (size > context.limits.decoderMemory) return undefined;
  try {
    return (await frames.decode(frame.subarray(data), { offset: 0, length: 0, size })) ?? ignoreDamaged(context);
  } catch (error) {
    if (error instanceof ArchiveError) return ignoreDamaged(context);
    throw error;
  }
}
