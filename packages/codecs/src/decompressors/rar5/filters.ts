import { ArchiveError } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import type { MsbBitReader } from "../../machinery/huffman/index.ts";
import { damaged } from "../rar/damaged.ts";
import type { Transform } from "../rar/filter-queue.ts";
import { deltaFilter, x86Filter } from "../rar/filters.ts";

const FILTER = { delta: 0, calls: 1, callsAndJumps: 2, arm: 3 };
const LARGEST_BLOCK = 4 * 1024 * 1024;
const ARM_CALL = 0xeb;

/** `offset` counts from the next byte of output. */
export function readFilter(bits: MsbBitReader): { offset: number; length: number; transform: Transform } {
  const offset = readNumber(bits);
  const length = readNumber(bits);
  if (length > LARGEST_BLOCK) throw damaged("a filter's block is too large");
  return { offset, length, transform: readTransform(bits) };
}

function readTransform(bits: MsbBitReader): Transform {
  const type = bits.read(3);
  switch (type) {
    case FILTER.delta:
      return deltaFilter(bits.read(5) + 1);
    case FILTER.calls:
    case FILTER.callsAndJumps:
      return x86Filter({ jumps: type === FILTER.callsAndJumps, wraps: true });
    case FILTER.arm:
      return restoreArmCalls;
    default:
      throw new ArchiveError("unsupported", `RAR 5 filter ${type} is not supported`);
  }
}

function readNumber(bits: MsbBitReader): number {
  let value = 0;
  for (let i = 0, last = bits.read(2); i <= last; i++) value += bits.read(8) * 256 ** i;
  return value;
}

/** The 24-bit targets of unconditional calls, counted in instructions, were made absolute. */
function restoreArmCalls(block: Uint8Array, position: number): Uint8Array {
  const view = viewOf(block);
  for (let at = 0; at + 4 <= block.length; at += 4) {
    if (block[at + 3] !== ARM_CALL) continue;
    view.setUint32(at, view.getUint32(at, true) - ((position + at) >>> 2), true);
    block[at + 3] = ARM_CALL;
  }
  return block;
}
