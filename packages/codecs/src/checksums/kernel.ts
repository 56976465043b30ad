import { kernel } from "@raft-archive/kernels/checksums";
import { Machine } from "../machinery/kernel/index.ts";

export interface Exports {
  INPUT: WebAssembly.Global;
  INPUT_SIZE: WebAssembly.Global;
  HASH: WebAssembly.Global;
  HASH_SIZE: WebAssembly.Global;
  startHash(isWide: number): void;
  addToHash(isWide: number, start: number, length: number): void;
  digest(isWide: number): number;
  addToCrc64(sum: number, start: number, length: number): void;
}

/** All running checksums share one instance. Each keeps its state, and lends it to the kernel for a call. */
export class Summer {
  readonly exports: Exports;
  readonly #bytes: Uint8Array;

  constructor({ exports, bytes }: Machine<Exports>) {
    this.exports = exports;
    this.#bytes = bytes;
  }

  withState<Result>(state: Uint8Array, call: () => Result): Result {
    const at = this.exports.HASH.value;
    this.#bytes.set(state, at);
    const result = call();
    state.set(this.#bytes.subarray(at, at + state.length));
    return result;
  }

  update(state: Uint8Array, bytes: Uint8Array, add: (start: number, length: number) => void): void {
    const [input, size] = [this.exports.INPUT.value, this.exports.INPUT_SIZE.value];
    this.withState(state, () => {
      for (let at = 0; at < bytes.length; at += size) {
        this.#bytes.set(bytes.subarray(at, at + size), input);
        add(input, Math.min(size, bytes.length - at));
      }
    });
  }
}

let summer: Promise<Summer> | undefined;

export function loadSummer(): Promise<Summer> {
  summer ??= Machine.borrow<Exports>(kernel).then((machine) => new Summer(machine));
  return summer;
}
