import { ArchiveError, type Limits } from "@raft-archive/core";
import { copyLiterals, copyMatch, copyStride, type WideBytes } from "../../machinery/lz77/copy.ts";
import { MOST_EXPANSION, Workspace } from "../../machinery/lz77/workspace.ts";
import {
  FAR_MASK,
  FAR_MATCH,
  FIRST_RUN_BIAS,
  MIDDLE_DISTANCE,
  MIDDLE_MASK,
  MIDDLE_MATCH,
  NEAR_DISTANCE,
  NEAR_MATCH,
  RUN_MASK,
  SHORT_RUN,
} from "./format.ts";

const WRONG_SIZE = "a block does not have the size that it declares";

/** Decodes LZO1X blocks, which are independent of each other. */
export class LzoDecoder {
  readonly #workspace: Workspace;

  constructor(limits: Limits) {
    this.#workspace = new Workspace(limits);
  }

  /** Gives exactly `size` bytes. They are overwritten by the next call. */
  decode(block: Uint8Array, size: number): Uint8Array {
    if (size > block.length * MOST_EXPANSION) throw damaged(WRONG_SIZE);
    const from = this.#workspace.load(block, size);
    const { buffer } = this.#workspace;
    const firstRun = Math.max(block[0] - FIRST_RUN_BIAS, 0);
    if (firstRun >= block.length || firstRun > size) throw damaged(WRONG_SIZE);
    buffer.bytes.set(block.subarray(1, 1 + firstRun));
    const start = firstRun === 0 ? from : from + 1 + firstRun;
    const end = from + block.length;
    if (decodeInstructions(buffer, start, end, firstRun, size) !== end) throw damaged(WRONG_SIZE);
    return buffer.bytes.subarray(0, size);
  }
}

/** Fills the output from `firstRun` to `size`. Returns where the end mark ends, or -1 if it comes too early. */
function decodeInstructions(buffer: WideBytes, start: number, end: number, firstRun: number, size: number): number {
  const { view } = buffer;
  let from = start | 0;
  let to = firstRun | 0;
  let lastRun = to;
  while (from < end) {
    const code = view.getUint8(from++);
    let length = 0;
    let distance = 0;
    if (code >= NEAR_MATCH) {
      length = (code >> 5) + 1;
      distance = (view.getUint8(from++) << 3) + ((code >> 2) & 7) + 1;
      lastRun = code & SHORT_RUN;
    } else if (code < FAR_MATCH && lastRun > 0) {
      length = lastRun > SHORT_RUN ? 3 : 2;
      distance = (view.getUint8(from++) << 2) + (code >> 2) + 1 + (lastRun > SHORT_RUN ? NEAR_DISTANCE : 0);
      lastRun = code & SHORT_RUN;
    } else {
      const mask = code >= MIDDLE_MATCH ? MIDDLE_MASK : code >= FAR_MATCH ? FAR_MASK : RUN_MASK;
      length = code & mask;
      if (length === 0) {
        for (; view.getUint8(from) === 0; from++) length += 255;
        length += mask + view.getUint8(from++);
      }
      if (code < FAR_MATCH) {
        lastRun = length + SHORT_RUN;
        if (lastRun > end - from || lastRun > size - to) throw damaged(WRONG_SIZE);
        copyLiterals(buffer, from, buffer, to, lastRun);
        from = (from + lastRun) | 0;
        to = (to + lastRun) | 0;
        continue;
      }
      const operand = view.getUint16(from, true);
      from = (from + 2) | 0;
      length += 2;
      lastRun = operand & SHORT_RUN;
      if (code >= MIDDLE_MATCH) distance = (operand >> 2) + 1;
      else {
        distance = MIDDLE_DISTANCE + ((code & 8) << 11) + (operand >> 2);
        if (distance === MIDDLE_DISTANCE) return to === size ? from : -1;
      }
    }

    if (distance > to) throw damaged("a match starts before its block");
    if (length + lastRun > size - to) throw damaged(WRONG_SIZE);
    if (length <= 16 && distance >= 4) copyStride(view, (to - distance) | 0, view, to);
    else copyMatch(buffer, to, distance, length);
    to = (to + length) | 0;
    view.setInt32(to, view.getInt32(from, true), true);
    from = (from + lastRun) | 0;
    to = (to + lastRun) | 0;
  }
  throw damaged("a block has no end mark");
}

function damaged(reason: string): ArchiveError {
  return new ArchiveError("corrupt", `the LZO data is damaged: ${reason}`);
}
