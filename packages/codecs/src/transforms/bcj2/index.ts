import { ArchiveError, type Source } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";

/** BCJ2 moves the targets of x86 calls and jumps out of the code, into streams that compress better apart. */
export interface Bcj2Streams {
  code: Source;
  calls: Source;
  jumps: Source;
  /** For each byte that looks like a branch, a range-coded bit: whether its target was moved. */
  decisions: Source;
}

const CHUNK_SIZE = 256 * 1024;
const TARGET_SIZE = 4;
const CALL = 0xe8;
const JUMP = 0xe9;
const TWO_BYTE_OPCODE = 0x0f;
const CONDITIONAL_JUMPS = 0x80;

// A call's decision is predicted from the byte before it, so calls take the first 256 probabilities.
const JUMP_PROBABILITY = 256;
const CONDITIONAL_PROBABILITY = 257;
const PROBABILITY_BITS = 11;
const ADAPTATION_BITS = 5;
const RANGE_HEADER_SIZE = 5;
const TOP = 1 << 24;

/** Joins the four streams into `size` bytes. */
export async function* decodeBcj2(streams: Bcj2Streams, size: number): AsyncGenerator<Uint8Array> {
  const joiner = new Joiner(streams, await streams.decisions.read(RANGE_HEADER_SIZE));
  for (let position = 0; position < size; ) {
    // The spare bytes let a target that straddles the chunk's end be written whole.
    const output = new Uint8Array(Math.min(size - position, CHUNK_SIZE) + TARGET_SIZE);
    let length = 0;
    while (length < output.length - TARGET_SIZE) {
      await joiner.refill();
      length = joiner.join(output, length, position, size - position);
    }
    yield output.subarray(0, Math.min(length, size - position));
    position += length;
  }
}

/** One of the streams, read in place. */
class Lane {
  bytes = NO_BYTES;
  used = 0;

  readonly #source: Source;
  readonly #step: number;
  #last = false;

  /** One branch takes at most `step` bytes from it. */
  constructor(source: Source, step: number) {
    this.#source = source;
    this.#step = step;
  }

  get needsRefill(): boolean {
    return this.used + this.#step > this.bytes.length && !this.#last;
  }

  async refill(): Promise<void> {
    if (!this.needsRefill) return;
    this.#source.consume(this.used);
    this.used = 0;
    this.#last = !(await this.#source.fill(this.#step));
    this.bytes = this.#source.window;
  }

  next(): number {
    if (this.used === this.bytes.length) throw new ArchiveError("corrupt", "one of the BCJ2 streams ends early");
    return this.bytes[this.used++];
  }
}

class Joiner {
  readonly #code: Lane;
  readonly #calls: Lane;
  readonly #jumps: Lane;
  readonly #decisions: Lane;
  readonly #probabilities = new Uint16Array(CONDITIONAL_PROBABILITY + 1).fill(1 << (PROBABILITY_BITS - 1));
  #range = 0xffffffff;
  #value: number;
  #previous = 0;

  constructor({ code, calls, jumps, decisions }: Bcj2Streams, rangeHeader: Uint8Array) {
    this.#code = new Lane(code, 1);
    this.#calls = new Lane(calls, TARGET_SIZE);
    this.#jumps = new Lane(jumps, TARGET_SIZE);
    this.#decisions = new Lane(decisions, 1);
    this.#value = viewOf(rangeHeader).getUint32(1);
    if (rangeHeader[0] !== 0) throw new ArchiveError("corrupt", "the BCJ2 data is damaged");
  }

  async refill(): Promise<void> {
    for (const lane of [this.#code, this.#calls, this.#jumps, this.#decisions]) await lane.refill();
  }

  /**
   * Fills `output` from `start` until a lane runs low, and returns how far it got.
   * The output begins at `address`, and the whole stream ends `end` bytes after that.
   */
  join(output: Uint8Array, start: number, address: number, end: number): number {
    const code = this.#code;
    const view = viewOf(output);
    let length = start;
    while (length < output.length - TARGET_SIZE && !code.needsRefill) {
      const before = this.#previous;
      const byte = code.next();
      output[length++] = this.#previous = byte;
      const isConditional = before === TWO_BYTE_OPCODE && (byte & 0xf0) === CONDITIONAL_JUMPS;
      if ((byte !== CALL && byte !== JUMP && !isConditional) || length === end) continue;
      const lane = byte === CALL ? this.#calls : this.#jumps;
      if (this.#decide(byte === CALL ? before : byte === JUMP ? JUMP_PROBABILITY : CONDITIONAL_PROBABILITY)) {
        const target = (lane.next() << 24) | (lane.next() << 16) | (lane.next() << 8) | lane.next();
        view.setInt32(length, target - (address + length + TARGET_SIZE), true);
        length += TARGET_SIZE;
        this.#previous = output[length - 1];
      }
      if (lane.needsRefill || this.#decisions.needsRefill) break;
    }
    return length;
  }

  #decide(index: number): boolean {
    if (this.#range < TOP) {
      this.#range *= 256;
      this.#value = ((this.#value << 8) | this.#decisions.next()) >>> 0;
    }
    const probability = this.#probabilities[index];
    const bound = (this.#range >>> PROBABILITY_BITS) * probability;
    if (this.#value < bound) {
      this.#range = bound;
      this.#probabilities[index] += ((1 << PROBABILITY_BITS) - probability) >> ADAPTATION_BITS;
      return false;
    }
    this.#range -= bound;
    this.#value -= bound;
    this.#probabilities[index] -= probability >> ADAPTATION_BITS;
    return true;
  }
}
