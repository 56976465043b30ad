import { viewOf } from "@raft-archive/kit";

const CALL_OPCODE = 0xe8;
/** The end of each frame, and all past the first gigabyte, is left as it is. */
const UNTOUCHED_TAIL = 10;
const TRANSLATED_SPAN = 2 ** 30;

/**
 * Makes the targets of x86 calls relative again; the encoder made them absolute, so that they repeat.
 * `position` is that of the frame in the output, and `programSize` bounds the targets that were changed.
 */
export function restoreCalls(frame: Uint8Array, position: number, programSize: number): void {
  if (programSize === 0 || position >= TRANSLATED_SPAN) return;
  const view = viewOf(frame);
  const end = frame.length - UNTOUCHED_TAIL;
  for (let at = frame.indexOf(CALL_OPCODE); at >= 0 && at < end; at = frame.indexOf(CALL_OPCODE, at + 5)) {
    const here = position + at;
    const target = view.getInt32(at + 1, true);
    if (target >= -here && target < programSize) {
      view.setInt32(at + 1, target >= 0 ? target - here : target + programSize, true);
    }
  }
}
