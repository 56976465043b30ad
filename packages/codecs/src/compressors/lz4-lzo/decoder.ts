import { checkLimit, type Limits } from "@raft-archive/core";
import { kernel } from "@raft-archive/kernels/lz77-decoder";
import { COPY_SLACK, type DecoderExports, FAILED, Machine } from "../../machinery/kernel/index.ts";
import { damaged } from "../../machinery/lz77/errors.ts";

/** The most that one byte of lz4 or LZO data can stand for. It bounds what a block's header may ask for. */
const MOST_EXPANSION = 255;
const LZ4_WINDOW = 64 * 1024;

type Decode = (input: number, inputEnd: number, start: number, limit: number) => number;

interface Exports extends DecoderExports {
  decodeLz4: Decode;
  decodeLzo: Decode;
}

/** Decodes whole blocks of lz4 and LZO. Each result is overwritten by the next call. */
export class BlockDecoder {
  readonly #machine: Machine<Exports>;
  readonly #limits: Limits;
  readonly #start: number;
  /** Where the output ends that the next block can refer to. */
  #end: number;

  static async open(limits: Limits): Promise<BlockDecoder> {
    return new BlockDecoder(await Machine.borrow(kernel), limits);
  }

  private constructor(machine: Machine<Exports>, limits: Limits) {
    this.#machine = machine;
    this.#limits = limits;
    this.#start = this.#end = machine.exports.freeMemory();
  }

  /** Makes the next lz4 block an independent one. */
  forget(): void {
    this.#end = this.#start;
  }

  decodeLz4(block: Uint8Array, maxSize: number): Uint8Array {
    this.#slideWindow();
    return this.#decode("lz4", this.#machine.exports.decodeLz4, block, maxSize);
  }

  /** Takes note of an lz4 block that was stored as it is. */
  remember(block: Uint8Array): void {
    const tail = block.subarray(-LZ4_WINDOW);
    this.#slideWindow();
    this.#reserve(this.#end + tail.length);
    this.#machine.bytes.set(tail, this.#end);
    this.#end += tail.length;
  }

  /** Gives exactly `size` bytes. */
  decodeLzo(block: Uint8Array, size: number): Uint8Array {
    if (size > block.length * MOST_EXPANSION) throw damaged("LZO", "a block does not have the size that it declares");
    this.forget();
    return this.#decode("LZO", this.#machine.exports.decodeLzo, block, size);
  }

  close(): void {
    this.#machine.giveBack();
  }

  #decode(codec: "lz4" | "LZO", decode: Decode, block: Uint8Array, maxSize: number): Uint8Array {
    const start = this.#end;
    const limit = start + Math.min(maxSize, block.length * MOST_EXPANSION);
    const input = limit + COPY_SLACK;
    const inputEnd = input + block.length;
    this.#reserve(inputEnd + COPY_SLACK);
    const { bytes } = this.#machine;
    bytes.set(block, input);
    bytes.fill(1, inputEnd, inputEnd + COPY_SLACK);
    const end = decode(input, inputEnd, start, limit);
    if (end === FAILED) throw damaged(codec, this.#machine.reason());
    this.#end = end;
    return bytes.subarray(start, end);
  }

  #reserve(end: number): void {
    checkLimit(this.#limits, "decoderMemory", end - this.#start);
    this.#machine.reserve(end);
  }

  /** Only now and then, as blocks may be tiny. */
  #slideWindow(): void {
    if (this.#end - this.#start < 4 * LZ4_WINDOW) return;
    this.#machine.bytes.copyWithin(this.#start, this.#end - LZ4_WINDOW, this.#end);
    this.#end = this.#start + LZ4_WINDOW;
  }
}
