import { ArchiveError, type Limits } from "@raft-archive/core";
import { copyEight, copyLiterals, copyMatch, copyStride, type WideBytes } from "../../machinery/lz77/copy.ts";
import { beforeWindow } from "../../machinery/lz77/errors.ts";
import { MOST_EXPANSION, Workspace } from "../../machinery/lz77/workspace.ts";
import { LONG_LENGTH, MAX_OFFSET, MIN_MATCH } from "./format.ts";

/** Decodes blocks, each of which can refer to those before it. */
export class Lz4Decoder {
  readonly #workspace: Workspace;
  #end = 0;

  constructor(limits: Limits) {
    this.#workspace = new Workspace(limits);
  }

  /** Makes the next block an independent one. */
  forget(): void {
    this.#end = 0;
  }

  /** The result is overwritten by the next call. */
  decode(block: Uint8Array, maxSize: number): Uint8Array {
    const start = this.#keepWindow();
    const limit = start + Math.min(maxSize, block.length * MOST_EXPANSION);
    const from = this.#workspace.load(block, limit, start);
    this.#end = decodeSequences(this.#workspace.buffer, from, from + block.length, start, limit);
    if (this.#end > limit) throw damaged("a block is longer than its frame allows");
    return this.#workspace.buffer.bytes.subarray(start, this.#end);
  }

  /** Takes note of a block that was stored as it is. */
  remember(block: Uint8Array): void {
    const tail = block.subarray(-MAX_OFFSET);
    const start = this.#keepWindow();
    const from = this.#workspace.load(tail, start + tail.length, start);
    this.#workspace.buffer.bytes.copyWithin(start, from, from + tail.length);
    this.#end = start + tail.length;
  }

  /** Returns where the next block goes. The window moves down only now and then, as blocks may be tiny. */
  #keepWindow(): number {
    if (this.#end < 4 * MAX_OFFSET) return this.#end;
    this.#workspace.buffer.bytes.copyWithin(0, this.#end - MAX_OFFSET, this.#end);
    return MAX_OFFSET;
  }
}

/** Writes from `start` and returns where it stopped. Only a few last literals can pass `limit`, into the slack. */
function decodeSequences(
  buffer: WideBytes,
  inputStart: number,
  inputEnd: number,
  start: number,
  limit: number,
): number {
  const { view } = buffer;
  let from = inputStart | 0;
  let to = start | 0;
  for (;;) {
    const token = view.getUint8(from++);
    let literalLength = token >> 4;
    if (literalLength <= 8) copyEight(view, from, view, to);
    else if (literalLength < LONG_LENGTH) copyStride(view, from, view, to);
    else {
      for (let more = 255; more === 255; literalLength += more) more = view.getUint8(from++);
      if (literalLength > inputEnd - from) throw damaged("a block ends within a sequence");
      if (literalLength > limit - to) throw damaged("a block is longer than its frame allows");
      copyLiterals(buffer, from, buffer, to, literalLength);
    }
    from = (from + literalLength) | 0;
    to = (to + literalLength) | 0;
    if (from === inputEnd) return to;

    const offset = view.getUint16(from, true);
    from = (from + 2) | 0;
    let matchLength = (token & LONG_LENGTH) + MIN_MATCH;
    if (matchLength === LONG_LENGTH + MIN_MATCH) {
      for (let more = 255; more === 255; matchLength += more) more = view.getUint8(from++);
    }
    if (from >= inputEnd) throw damaged("a block ends within a sequence");
    if (matchLength > limit - to) throw damaged("a block is longer than its frame allows");
    if (offset > to) throw beforeWindow("lz4");
    if (matchLength <= 16 && offset >= 4) copyStride(view, (to - offset) | 0, view, to);
    else if (offset > 0) copyMatch(buffer, to, offset, matchLength);
    else throw damaged("a match has no offset");
    to = (to + matchLength) | 0;
  }
}

function damaged(reason: string): ArchiveError {
  return new ArchiveError("corrupt", `the lz4 data is damaged: ${reason}`);
}
