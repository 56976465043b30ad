// The filters that RAR 3 and RAR 5 have in common.

import { viewOf } from "@raft-archive/kit";
import type { Transform } from "./filter-queue.ts";

const CALL = 0xe8;
const JUMP = 0xe9;
const ADDRESS_SIZE = 4;
const ADDRESS_SPACE = 1 << 24;

/** The channels were stored one after another, each as the differences of its bytes. */
export function deltaFilter(channels: number): Transform {
  return (block) => {
    const restored = new Uint8Array(block.length);
    for (let channel = 0, from = 0; from < block.length; channel++) {
      for (let to = channel, value = 0; to < block.length; to += channels) {
        value = (value - block[from++]) & 0xff;
        restored[to] = value;
      }
    }
    return restored;
  };
}

/** The targets of x86 calls, and of jumps if asked, were made absolute. RAR 5 counts positions modulo 16 MiB. */
export function x86Filter({ jumps, wraps }: { jumps: boolean; wraps: boolean }): Transform {
  const otherOpcode = jumps ? JUMP : CALL;
  const positionMask = wraps ? ADDRESS_SPACE - 1 : -1;
  return (block, position) => {
    const view = viewOf(block);
    for (let at = 0; at + ADDRESS_SIZE < block.length; ) {
      const opcode = block[at++];
      if (opcode !== CALL && opcode !== otherOpcode) continue;
      const here = (position + at) & positionMask;
      const target = view.getInt32(at, true);
      if (target >= 0) {
        if (target < ADDRESS_SPACE) view.setInt32(at, target - here, true);
      } else if (((target + here) | 0) >= 0) view.setInt32(at, target + ADDRESS_SPACE, true);
      at += ADDRESS_SIZE;
    }
    return block;
  };
}
