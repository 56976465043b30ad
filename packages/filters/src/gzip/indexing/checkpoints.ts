// Anyone's gzip file can be entered between two deflate blocks, given the 32 KiB of output before that place.
import { loadDeflateEngine, type Part, type PartInflater } from "@raft-archive/codecs/compressors/deflate";
import { ArchiveError, type ReadContext, type Source } from "@raft-archive/core";
import { type BlockIndex, concat, NO_BYTES, type Survey } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { blockMismatch } from "../../indexes.ts";
import { readMembers } from "../members.ts";

const KIB = 1024;
// Parts grow with the file, so that the windows come to some 40 MB for the first 4 GiB, and 0.2% of the rest.
const PART_SIZE = { least: 512 * KIB, share: 1 / 256, most: 16 * KIB * KIB };
const LONGEST_WINDOW = 32 * KIB;

/** A saved checkpoint, which its window follows. */
const RECORD = { offset: 0, length: 8, size: 12, crc: 16, skippedBits: 20, windowLength: 21, end: 23 };

export async function surveyGzip(source: Source, context: ReadContext): Promise<Survey | undefined> {
  const inflater = (await loadDeflateEngine(context.options)).parts;
  if (!inflater) return undefined;
  const parts: Part[] = [];
  let total = 0;
  const plan = {
    partSize: () => Math.min(Math.max(total * PART_SIZE.share, PART_SIZE.least), PART_SIZE.most),
    note(part: Part): void {
      if (part.size > 0) parts.push(part);
      total += part.size;
    },
  };
  return {
    chunks: readMembers(source, context, (sum) => inflater.survey(source, sum, plan)),
    index: () => indexOf(parts, inflater),
    save: () => concat(parts.flatMap((part) => [recordOf(part), part.window ?? NO_BYTES])),
  };
}

export async function restoreCheckpoints(saved: Uint8Array, { options }: ReadContext): Promise<BlockIndex<Part>> {
  const inflater = (await loadDeflateEngine({ ...options, engine: "wasm" })).parts;
  if (!inflater)
    throw new ArchiveError("unsupported", "an index file for gzip needs WebAssembly, which cannot run here");
  const parts: Part[] = [];
  for (let rest = saved; rest.length > 0; ) {
    const view = viewOf(rest);
    const end = RECORD.end + (rest.length < RECORD.end ? 0 : view.getUint16(RECORD.windowLength, true));
    if (end > Math.min(rest.length, RECORD.end + LONGEST_WINDOW) || rest[RECORD.skippedBits] > 7) {
      throw new ArchiveError("corrupt", "the index file is damaged");
    }
    parts.push({
      offset: Number(view.getBigUint64(RECORD.offset, true)),
      length: view.getUint32(RECORD.length, true),
      size: view.getUint32(RECORD.size, true),
      crc: view.getUint32(RECORD.crc, true),
      skippedBits: rest[RECORD.skippedBits],
      window: rest.subarray(RECORD.end, end),
    });
    rest = rest.subarray(end);
  }
  return indexOf(parts, inflater);
}

function recordOf({ offset, length, size, crc, skippedBits = 0, window = NO_BYTES }: Part): Uint8Array {
  const record = new Uint8Array(RECORD.end);
  const view = viewOf(record);
  view.setBigUint64(RECORD.offset, BigInt(offset), true);
  view.setUint32(RECORD.length, length, true);
  view.setUint32(RECORD.size, size, true);
  view.setUint32(RECORD.crc, crc, true);
  record[RECORD.skippedBits] = skippedBits;
  view.setUint16(RECORD.windowLength, window.length, true);
  return record;
}

function indexOf(blocks: readonly Part[], inflater: PartInflater): BlockIndex<Part> {
  return {
    blocks,
    async decode(block, bytes) {
      const part = await inflater.inflate(bytes, block);
      if (!part) throw blockMismatch("gzip", block);
      return part.output;
    },
  };
}
