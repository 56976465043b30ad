import { ArchiveError } from "@raft-archive/core";
import { type Instance, type Kernel, loadKernel } from "@raft-archive/kernels";

const PAGE_SIZE = 64 * 1024;
// An instance's memory never shrinks, so one that has grown past this is left to the collector.
const LARGEST_KEPT = 20 * 1024 * 1024;

/** How far a kernel's copies may read and write past their end. */
export const COPY_SLACK = 32;
/** What a decoder's kernel returns in place of an address. */
export const FAILED = 0;

/** What every decoder's kernel exports. */
export interface DecoderExports {
  freeMemory(): number;
  reasonStart(): number;
  reasonLength(): number;
}

/** One of each kernel. An archive may hold thousands of short streams, and fresh memory is slow to touch. */
const idle = new Map<Kernel, Machine<unknown>>();

/** A kernel's instance, with a memory that grows on request. It may hold anything that an earlier stream left. */
export class Machine<Exports> {
  readonly exports: Instance<Exports>;
  /** All of the memory. A new view after each `reserve`. */
  bytes: Uint8Array;

  readonly #kernel: Kernel;

  static async borrow<Exports>(kernel: Kernel): Promise<Machine<Exports>> {
    const machine = idle.get(kernel) as Machine<Exports> | undefined;
    idle.delete(kernel);
    if (machine) return machine;
    // Each of these kernels has a fallback.
    const instantiate = (await loadKernel<Exports>(kernel)) as () => Instance<Exports>;
    return new Machine(kernel, withinMemory(instantiate));
  }

  private constructor(kernel: Kernel, exports: Instance<Exports>) {
    this.#kernel = kernel;
    this.exports = exports;
    this.bytes = new Uint8Array(exports.memory.buffer);
  }

  /** Makes the addresses below `end` valid. */
  reserve(end: number): void {
    const { length } = this.bytes;
    if (end <= length) return;
    // The fallback copies its memory to grow it, so the steps grow too.
    const added = Math.max(end - length, Math.min(length / 4, LARGEST_KEPT));
    withinMemory(() => this.exports.memory.grow(Math.ceil(added / PAGE_SIZE)));
    this.bytes = new Uint8Array(this.exports.memory.buffer);
  }

  /** Why a decoder last refused its data. */
  reason(this: Machine<DecoderExports>): string {
    const { exports, bytes } = this;
    const start = exports.reasonStart();
    const units = bytes.subarray(start, start + 2 * exports.reasonLength());
    return String.fromCharCode(...units.filter((_, i) => i % 2 === 0));
  }

  /** Call once, and use it no more. */
  giveBack(): void {
    if (this.bytes.length <= LARGEST_KEPT) idle.set(this.#kernel, this);
  }
}

function withinMemory<Result>(allocate: () => Result): Result {
  try {
    return allocate();
  } catch (cause) {
    throw new ArchiveError("limit", "there is not enough memory for the codec", { cause });
  }
}
