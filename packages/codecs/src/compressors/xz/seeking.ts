// Enters an xz file by its own index of blocks.
import { ArchiveError, Source } from "@raft-archive/core";
import { type Block, type BlockIndex, each } from "@raft-archive/core/contract";
import { equalBytes, paddingFor, viewOf } from "@raft-archive/kit";
import type { DecodeOptions } from "../../threads/index.ts";
import { decodeXzStream } from "./decoder.ts";
import { ALIGNMENT, type BlockRecord, damaged, indexAndFooter, parseNumber } from "./fields.ts";

/** Of the header and of the footer. */
const FRAME_SIZE = 12;

type XzBlock = Block & BlockRecord;

/** Undefined unless the file is one sound stream of several blocks. Reading it from its start tells what else it is. */
export async function findXzBlocks(source: Source, options: DecodeOptions): Promise<BlockIndex<XzBlock> | undefined> {
  if (source.size < 2 * FRAME_SIZE) return undefined;
  const header = await source.readAt(0, FRAME_SIZE);
  const flags = header.subarray(6, 8);
  const footer = await source.readAt(source.size - FRAME_SIZE, FRAME_SIZE);
  const length = (viewOf(footer).getUint32(4, true) + 1) * ALIGNMENT + FRAME_SIZE;
  if (length > Math.min(source.size - FRAME_SIZE, options.limits.metadataSize)) return undefined;
  const ending = await source.readAt(source.size - length, length);
  const blocks = blocksIn(ending);
  const last = blocks.at(-1);
  const fills = last && last.offset + last.length + length === source.size;
  // A number has only one valid form, so making the index again checks all of it.
  if (blocks.length < 2 || !fills || !equalBytes(ending, indexAndFooter(flags, blocks))) return undefined;

  /** The block passes as a stream of its own. */
  async function decode(block: XzBlock, bytes: Uint8Array): Promise<Uint8Array> {
    const output = new Uint8Array(block.size);
    let filled = 0;
    await each(decodeXzStream(new Source([header, bytes, indexAndFooter(flags, [block])]), options), (chunk) => {
      if (filled + chunk.length > output.length) throw damaged("the index does not fit the blocks", block.offset);
      output.set(chunk, filled);
      filled += chunk.length;
    });
    return output;
  }
  return { blocks, decode };
}

function blocksIn(index: Uint8Array): XzBlock[] {
  let at = 1;
  const next = (): number => {
    const { value, length } = parseNumber(index.subarray(at));
    at += length;
    return value;
  };
  const blocks: XzBlock[] = [];
  try {
    for (let count = next(), offset = FRAME_SIZE; blocks.length < count; offset += blocks[blocks.length - 1].length) {
      const unpaddedSize = next();
      blocks.push({ offset, length: unpaddedSize + paddingFor(unpaddedSize, ALIGNMENT), unpaddedSize, size: next() });
    }
    return blocks;
  } catch (error) {
    if (error instanceof ArchiveError) return [];
    throw error;
  }
}
