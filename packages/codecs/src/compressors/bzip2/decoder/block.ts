import { ArchiveError, type Source } from "@raft-archive/core";
import { pace } from "@raft-archive/core/contract";
import { kernel } from "@raft-archive/kernels/bzip2-decoder";
import { type DecoderExports, Machine } from "../../../machinery/kernel/index.ts";
import { GROUP_SIZE } from "../format.ts";

const LONGEST_CODE = 20;
const MOST_GROUP_BYTES = (GROUP_SIZE * LONGEST_CODE) / 8;
const INPUT_PER_STEP = 32 * 1024;

interface Exports extends DecoderExports {
  INPUT: WebAssembly.Global;
  INPUT_SIZE: WebAssembly.Global;
  INPUT_MARGIN: WebAssembly.Global;
  BLOCK: WebAssembly.Global;
  OUTPUT: WebAssembly.Global;
  startBlock(firstBit: number, inputSize: number, largestLength: number): number;
  readGroups(lastStart: number): number;
  bitPosition(): number;
  finalLength(): number;
  isRandomised(): number;
  link(): void;
  unsort(): void;
  hasMoreOutput(): number;
  expandRuns(): number;
}

export function damaged(reason: string, offset: number): ArchiveError {
  return new ArchiveError("corrupt", `the bzip2 data is damaged: ${reason}`, { offset });
}

/** Decodes one block after another. It only peeks at the source. */
export class BlockDecoder {
  readonly #machine: Machine<Exports>;
  readonly #source: Source;
  /** How much of the source's window the kernel has. */
  #loaded = 0;

  static async open(source: Source): Promise<BlockDecoder> {
    return new BlockDecoder(await Machine.borrow(kernel), source);
  }

  private constructor(machine: Machine<Exports>, source: Source) {
    const { INPUT, INPUT_SIZE, INPUT_MARGIN } = machine.exports;
    machine.reserve(INPUT.value + INPUT_SIZE.value + INPUT_MARGIN.value);
    this.#machine = machine;
    this.#source = source;
  }

  /** Reads from just past a block's checksum. Gives the bit at which it ends, and its length with runs shortened. */
  async read(firstBit: number, largestLength: number): Promise<{ endBit: number; length: number }> {
    const { exports, bytes } = this.#machine;
    this.#loaded = 0;
    await this.#readHeader(firstBit, largestLength);
    while (exports.finalLength() === 0) {
      const hasMore = await this.#load(Math.ceil(exports.bitPosition() / 8) + MOST_GROUP_BYTES);
      await this.#check(exports.readGroups(this.#loaded - (hasMore ? MOST_GROUP_BYTES : 0)));
      await pace();
    }
    exports.link();
    await pace();
    exports.unsort();
    const length = exports.finalLength();
    if (exports.isRandomised()) {
      (await import("./randomised.ts")).undoRandomising(bytes.subarray(exports.BLOCK.value).subarray(0, length));
    }
    return { endBit: exports.bitPosition(), length };
  }

  get hasMoreOutput(): boolean {
    return this.#machine.exports.hasMoreOutput() !== 0;
  }

  /** The next megabyte or less of the block that was read. */
  takeOutput(): Uint8Array {
    const { exports, bytes } = this.#machine;
    return bytes.slice(exports.OUTPUT.value, exports.OUTPUT.value + exports.expandRuns());
  }

  close(): void {
    this.#machine.giveBack();
  }

  /** A header that goes on past the input is read anew with twice as much. */
  async #readHeader(firstBit: number, largestLength: number): Promise<void> {
    const { exports } = this.#machine;
    for (;;) {
      const hasMore = await this.#load(2 * this.#loaded + (firstBit >> 3) + 1);
      const isSound = exports.startBlock(firstBit, this.#loaded, largestLength);
      if (!hasMore || exports.bitPosition() <= 8 * this.#loaded) return this.#check(isSound);
    }
  }

  /** Gives the kernel at least `length` bytes in all, and a step's more if they are there. False if the input ends. */
  async #load(length: number): Promise<boolean> {
    const { exports, bytes } = this.#machine;
    const source = this.#source;
    if (length + INPUT_PER_STEP > exports.INPUT_SIZE.value) throw damaged("a block is too long", source.position);
    const hasMore = await source.fill(length);
    const added = source.look().subarray(this.#loaded, length + INPUT_PER_STEP);
    bytes.set(added, exports.INPUT.value + this.#loaded);
    this.#loaded += added.length;
    const end = exports.INPUT.value + this.#loaded;
    bytes.fill(0, end, end + exports.INPUT_MARGIN.value);
    return hasMore;
  }

  async #check(isSound: number): Promise<void> {
    const reached = Math.ceil(this.#machine.exports.bitPosition() / 8);
    // This throws the source's own error for a cut input.
    if (reached > this.#loaded) await this.#source.read(reached);
    if (!isSound) throw damaged(this.#machine.reason(), this.#source.position + reached);
  }
}
