// What the indexes of gzip and zstd share.
import { Lookahead, type Step } from "@raft-archive/codecs/threads";
import { ArchiveError, type ReadContext, type Source } from "@raft-archive/core";
import {
  type Block,
  type BlockIndex,
  concat,
  flatten,
  inPieces,
  iterate,
  type Steps,
  wait,
} from "@raft-archive/core/contract";

export const MAGIC = "RAFTIDX";
export const VERSION = 1;

/** It holds the tables of some 15,000 entries, so that one request to a server fetches them with the footer. */
const TAIL_SIZE = 160 * 1024;
const LARGEST_SHARE_OF_ENTRIES = 0.05;
const LARGEST_CHUNK = 2 * 1024 * 1024;
const BLOCKS_PER_THREAD = 4;

/** With very many tiny files, the table of entries would be a good part of the whole. */
export const isWorthStoring = (length: number, ofBlocks: number): boolean =>
  length <= ofBlocks * LARGEST_SHARE_OF_ENTRIES;

/** Reads the end of the file, and returns a way to read that need not fetch that part again. */
export async function readTail(source: Source): Promise<(offset: number, length: number) => Promise<Uint8Array>> {
  const start = Math.max(source.size - TAIL_SIZE, 0);
  const tail = await source.readAt(start, source.size - start);
  return async (offset, length) => {
    const known = tail.subarray(Math.max(offset - start, 0), Math.max(offset + length - start, 0));
    return known.length === length ? known : concat([await source.readAt(offset, length - known.length), known]);
  };
}

export function ignoreDamaged(context: ReadContext): undefined {
  context.warnOnce("index-damaged", "the index is damaged, so the archive is read without it");
  return undefined;
}

export function blockMismatch(filter: string, { offset }: Block): ArchiveError {
  return new ArchiveError(
    "checksum",
    `checksum mismatch: a ${filter} block is damaged, or is not what the index says`,
    {
      offset,
      hint: "--no-index (index: false) reads the archive from its start, as far as it is sound.",
    },
  );
}

interface Pace {
  /** Called once the consumer has gone past the first block, which is all that detection needs. */
  begin?(): void;
  /** How many threads are ready to decode. */
  threads(): number;
  recycle?(output: Uint8Array): void;
}

export function decodeInOrder<Own extends Block>(
  source: Source,
  { blocks, decode }: BlockIndex<Own>,
  { limits }: ReadContext,
  { begin, threads, recycle }: Pace,
): AsyncIterable<Uint8Array> {
  let hasBegun = false;
  const lead = (): number => (hasBegun && threads() > 1 ? threads() * BLOCKS_PER_THREAD * blocks[0].size : 0);
  const release = (output: Uint8Array): void => {
    if (!hasBegun) begin?.();
    hasBegun = true;
    recycle?.(output);
  };
  function* steps(): Steps<void, Step<Uint8Array>> {
    for (const block of blocks) {
      const bytes = yield* wait(source.readAt(block.offset, block.length));
      yield { size: block.size + block.length, result: decode(block, bytes), release };
    }
  }
  const outputs = iterate(new Lookahead<Uint8Array>({ limits, lead }).results(iterate(steps())));
  return iterate(flatten(outputs, (output) => (output.length > LARGEST_CHUNK ? inPieces(output) : [output])));
}
