import { sortSuffixes } from "./suffix-sort.ts";

export interface SortedBlock {
  /** The last byte of each rotation, in the rotations' order. */
  lastBytes: Uint8Array;
  /** The row of the rotation that is the block itself. */
  origin: number;
}

/** The Burrows-Wheeler transform. */
export function sortRotations(block: Uint8Array): SortedBlock {
  const { length } = block;
  const twice = new Uint8Array(length * 2);
  twice.set(block);
  twice.set(block, length);
  // Seen from the smallest rotation, rotations have the same order as suffixes.
  const shift = smallestRotation(twice, length) || length;
  const order = sortSuffixes(twice.subarray(shift, shift + length), 256);
  const lastBytes = new Uint8Array(length);
  for (let row = 0; row < length; row++) lastBytes[row] = twice[shift - 1 + order[row]];
  return { lastBytes, origin: order.indexOf(length - shift) };
}

/** Two starts compete. The loser is out, with every start in the stretch on which the two agreed. */
function smallestRotation(twice: Uint8Array, length: number): number {
  let best = 0;
  for (let rival = 1, agreed = 0; rival < length && agreed < length; ) {
    const difference = twice[rival + agreed] - twice[best + agreed];
    if (difference === 0) {
      agreed++;
      continue;
    }
    if (difference > 0) rival += agreed + 1;
    else {
      best = Math.max(best + agreed + 1, rival);
      rival = best + 1;
    }
    agreed = 0;
  }
  return best;
}
