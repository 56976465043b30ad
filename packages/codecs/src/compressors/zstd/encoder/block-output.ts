// The compressed block in the making. It is written in one synchronous run, so all encoders can share this buffer.
import { MAX_BLOCK_SIZE, MAX_SEQUENCES } from "../format.ts";

const MOST_BYTES_PER_SEQUENCE = 11;

export const output: Uint8Array = new Uint8Array(MAX_BLOCK_SIZE + MAX_SEQUENCES * MOST_BYTES_PER_SEQUENCE);
const view = new DataView(output.buffer);

/** Returns the bit position of a bitstream that starts at byte `at`. */
export function startBits(at: number): number {
  output[at] = 0;
  return at << 3;
}

/** Appends `value` in `count` bits, 24 at most, and returns the next position. It clears the bits above them. */
export const putBits = (position: number, value: number, count: number): number => {
  view.setInt32(position >> 3, output[position >> 3] | (value << (position & 7)), true);
  return (position + count) | 0;
};

/** The first byte that is free after bit `position`. */
export function byteAfter(position: number): number {
  return (position + 7) >> 3;
}

/** Ends a bitstream that will be read backward, and returns the next free byte. */
export function putEndMark(position: number): number {
  return byteAfter(putBits(position, 1, 1));
}
