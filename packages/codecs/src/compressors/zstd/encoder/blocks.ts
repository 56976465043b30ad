import { allocate, copyLiterals, WideBytes } from "../../../machinery/lz77/copy.ts";
import type { Batch, MatchFinder } from "../../../machinery/lz77/matches.ts";
import { BLOCK_HEADER_SIZE, COMPRESSED, MAX_BLOCK_SIZE, RAW, RLE } from "../format.ts";
import { RecentOffsets } from "../recent-offsets.ts";
import { output } from "./block-output.ts";
import { writeLiterals } from "./literals.ts";
import { sequences, writeSequences } from "./sequences.ts";

const literals = allocate(MAX_BLOCK_SIZE);

/** Encodes `data` from `start` on as blocks that can stand anywhere in a frame. `last` marks the frame's end. */
export function encodeBlocks(data: Uint8Array, start: number, finder: MatchFinder, last: boolean): Uint8Array {
  const blockCount = Math.max(Math.ceil((data.length - start) / MAX_BLOCK_SIZE), 1);
  const blocks = new Uint8Array(data.length - start + blockCount * BLOCK_HEADER_SIZE);
  const wideData = new WideBytes(data);
  // What the decoder holds at this point depends on blocks that another thread makes.
  let recent = new RecentOffsets(0, 0, 0);
  let size = 0;
  for (let i = 0; i < blockCount; i++) {
    const from = start + i * MAX_BLOCK_SIZE;
    const to = Math.min(from + MAX_BLOCK_SIZE, data.length);
    const plain = data.subarray(from, to);
    let type = RAW;
    let body = plain;
    if (plain.length > 1 && isRun(plain)) [type, body] = [RLE, plain.subarray(0, 1)];
    else {
      const recentAfter = recent.copy();
      const compressed = compressBlock(wideData, from, to, finder, recentAfter);
      if (compressed.length < plain.length) [type, body, recent] = [COMPRESSED, compressed, recentAfter];
    }
    const header = ((type === RLE ? plain : body).length << 3) | (type << 1) | (last && i === blockCount - 1 ? 1 : 0);
    blocks.set([header, header >> 8, header >> 16], size);
    blocks.set(body, size + BLOCK_HEADER_SIZE);
    size += BLOCK_HEADER_SIZE + body.length;
  }
  return blocks.slice(0, size);
}

function isRun(bytes: Uint8Array): boolean {
  for (let i = 1; i < bytes.length; i++) {
    if (bytes[i] !== bytes[0]) return false;
  }
  return true;
}

function compressBlock(
  data: WideBytes,
  from: number,
  to: number,
  finder: MatchFinder,
  recent: RecentOffsets,
): Uint8Array {
  let sequenceCount = 0;
  let literalCount = 0;
  const tailStart = finder.find(from, to, (batch) => {
    literalCount = gatherLiterals(data, batch, literalCount);
    gatherSequences(batch, 3 * sequenceCount, recent);
    sequenceCount += batch.filled / 3;
  });
  literals.bytes.set(data.bytes.subarray(tailStart, to), literalCount);
  const literalsEnd = writeLiterals(literals.bytes.subarray(0, literalCount + to - tailStart));
  return output.subarray(0, writeSequences(literalsEnd, sequenceCount));
}

/** Adds to the `count` literals, and returns their new count. */
function gatherLiterals(data: WideBytes, { matches, filled, literalsStart }: Batch, count: number): number {
  let to = count;
  for (let at = 0, covered = literalsStart; at < filled; at += 3) {
    const length = matches[at] - covered;
    copyLiterals(data, covered, literals, to, length);
    to += length;
    covered += length + matches[at + 1];
  }
  return to;
}

/** Fills `sequences` from index `first` on. */
function gatherSequences({ matches, filled, literalsStart }: Batch, first: number, recent: RecentOffsets): void {
  for (let at = 0, covered = literalsStart; at < filled; at += 3) {
    const literalLength = matches[at] - covered;
    const offsetValue = recent.valueFor(matches[at + 2], literalLength);
    recent.use(offsetValue, literalLength);
    sequences[first + at] = literalLength;
    sequences[first + at + 1] = offsetValue;
    sequences[first + at + 2] = matches[at + 1];
    covered += literalLength + matches[at + 1];
  }
}
