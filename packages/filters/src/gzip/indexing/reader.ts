import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { type DeflateEngine, loadDeflateEngine, type Part } from "@raft-archive/codecs/compressors/deflate";
import type { ReadContext, Source } from "@raft-archive/core";
import { type BlockIndex, concat } from "@raft-archive/core/contract";
import { equalBytes } from "@raft-archive/kit";
import { blockMismatch, decodeInOrder, ignoreDamaged, readTail } from "../../indexes.ts";
import { INDEXED_HEADER, TRAILER_SIZE } from "../framing.ts";
import {
  decodeFooter,
  decodeTables,
  END_OF_STREAM,
  ENDING_SIZE,
  HIGHEST_RATIO,
  hiddenLength,
  trailerFor,
} from "./layout.ts";

export async function readIndex(source: Source, context: ReadContext): Promise<BlockIndex<Part> | undefined> {
  if (source.size < INDEXED_HEADER.length + ENDING_SIZE) return undefined;
  const tail = await readTail(source);
  const ending = await tail(source.size - ENDING_SIZE, ENDING_SIZE);
  const footer = decodeFooter(ending);
  if (footer === "damaged") return ignoreDamaged(context);
  // Where files were joined, the footer is that of the last alone.
  const length = footer ? hiddenLength(footer.tablesLength) : 0;
  if (!footer || footer.tablesOffset + length + ENDING_SIZE !== source.size) return undefined;
  if (length > context.limits.decoderMemory) return undefined;
  // This ends a download that began at the start, before time goes on the tables.
  await context.seekable(source);
  const tables = decodeTables(await tail(footer.tablesOffset, length), footer);
  // The blocks' sums then stand for gzip's own.
  if (!tables || !equalBytes(trailerFor(tables.blocks), ending.subarray(-TRAILER_SIZE))) return ignoreDamaged(context);

  const engine = await loadDeflateEngine(context.options);
  const { blocks, entries } = tables;
  const fits = entries && entries.size <= Math.min(entries.data.length * HIGHEST_RATIO, context.limits.decoderMemory);
  const table = fits ? engine.inflateSmall(entries.data, entries.size)?.output : undefined;
  if (fits && table?.length !== entries.size) return ignoreDamaged(context);
  const index = { blocks, table, decode: (block: Part, bytes: Uint8Array) => decodeBlock(engine, block, bytes) };
  const { parts, recycle } = engine;
  // The other engines cannot tell where a block ends, so they read the whole as the stream that it is.
  if (!parts) return index;
  const pace = { begin: () => parts.expect(source.size), threads: parts.threads, recycle };
  return { ...index, decodeAll: () => decodeInOrder(source, index, context, pace) };
}

async function decodeBlock(engine: DeflateEngine, block: Part, bytes: Uint8Array): Promise<Uint8Array> {
  if (engine.parts) {
    const part = await engine.parts.inflate(bytes, block);
    if (part?.endsBetweenBlocks) return part.output;
  } else {
    const closed = concat([bytes, END_OF_STREAM]);
    const { output, consumed } = engine.inflateSmall(closed, block.size) ?? {};
    if (consumed === closed.length && output?.length === block.size && crc32(output) === block.crc) return output;
  }
  throw blockMismatch("gzip", block);
}
