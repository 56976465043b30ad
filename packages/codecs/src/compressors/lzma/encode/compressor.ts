import { kernel } from "@raft-archive/kernels/lzma-encoder";
import { Machine } from "../../../machinery/kernel/index.ts";
import type { Effort } from "../levels.ts";

const CLOSING_BYTES = 4;

interface Exports {
  LOOKAHEAD: WebAssembly.Global;
  OUTPUT_MARGIN: WebAssembly.Global;
  layOut(dictionarySize: number, thorough: number, capacity: number): number;
  start(niceLength: number, depth: number, origin: number, usedEnd: number): void;
  addData(length: number): void;
  slide(kept: number): void;
  advance(end: number, mostOutput: number): void;
  position(): number;
  endOfData(): number;
  endOfOutput(): number;
  putEndMarker(): void;
  resetModel(): void;
  startRange(at: number): void;
  moveOutput(to: number): void;
  finishRange(): number;
}

/** Turns the data in a buffer into packets. Positions count from the buffer's start. */
export class Compressor {
  readonly #machine: Machine<Exports>;
  readonly #kernel: Exports;
  readonly #data: number;
  readonly #output: number;

  /** `origin` is how many bytes are taken to have slid out of the buffer already. It changes nothing in the output. */
  static async open(effort: Effort, capacity: number, origin = 0): Promise<Compressor> {
    return new Compressor(await Machine.borrow(kernel), effort, capacity, origin);
  }

  private constructor(machine: Machine<Exports>, effort: Effort, capacity: number, origin: number) {
    this.#machine = machine;
    this.#kernel = machine.exports;
    const usedEnd = machine.bytes.length;
    this.#output = this.#kernel.layOut(effort.dictionarySize, Number(effort.thorough), capacity);
    this.#data = this.#kernel.position();
    machine.reserve(this.#output + this.#kernel.OUTPUT_MARGIN.value);
    this.#kernel.start(effort.niceLength, effort.depth, origin, usedEnd);
  }

  /** The next byte to be coded. */
  get position(): number {
    return this.#kernel.position() - this.#data;
  }

  /** How much of the buffer is filled. */
  get end(): number {
    return this.#kernel.endOfData() - this.#data;
  }

  /** How much data the parser may read past the packet that it codes. */
  get lookahead(): number {
    return this.#kernel.LOOKAHEAD.value;
  }

  /** How many bytes `finish` would return now. */
  get finishedLength(): number {
    return this.#kernel.endOfOutput() - this.#output + CLOSING_BYTES;
  }

  add(bytes: Uint8Array): void {
    this.#machine.bytes.set(bytes, this.#kernel.endOfData());
    this.#kernel.addData(bytes.length);
  }

  /** Makes room by dropping what is more than `kept` bytes behind. */
  slide(kept: number): void {
    this.#kernel.slide(kept);
  }

  /** Codes packets until they reach `end` or their bytes number `mostOutput`, but for a few milliseconds at most. */
  advance(end: number, mostOutput: number = 2 ** 30): void {
    this.#machine.reserve(this.#kernel.endOfOutput() + this.#kernel.OUTPUT_MARGIN.value);
    this.#kernel.advance(this.#data + end, mostOutput);
  }

  resetModel(): void {
    this.#kernel.resetModel();
  }

  /** Hands over the bytes that no carry can reach any more. */
  takeSettled(): Uint8Array {
    const written = this.#machine.bytes.subarray(this.#output, this.#kernel.endOfOutput());
    const settled = written.slice(
      0,
      Math.max(
        written.findLastIndex((byte) => byte !== 0xff),
        0,
      ),
    );
    written.copyWithin(0, settled.length);
    this.#kernel.moveOutput(this.#output + written.length - settled.length);
    return settled;
  }

  /** Ends the range coder's stream, returns the bytes that were not yet taken, and begins a new one. */
  finish(): Uint8Array {
    const bytes = this.#machine.bytes.slice(this.#output, this.#kernel.finishRange());
    this.#kernel.startRange(this.#output);
    return bytes;
  }

  finishWithMarker(): Uint8Array {
    this.#kernel.putEndMarker();
    return this.finish();
  }

  close(): void {
    this.#machine.giveBack();
  }
}
