import { checkLimit, type Limits } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { kernel } from "@raft-archive/kernels/lzma-decoder";
import { paddingFor } from "@raft-archive/kit";
import { COPY_SLACK, type DecoderExports, FAILED, Machine } from "../../../machinery/kernel/index.ts";
import { type ContextBits, damaged, SMALLEST_DICTIONARY } from "../properties.ts";

const LARGEST_PIECE = 1024 * 1024;
const POSITION_CONTEXTS = 16;
// A kernel's addresses have 32 bits. Its memory runs out before a ring this large is full.
const LONGEST_REACH = 2 ** 32 - 2 ** 16;

interface Exports extends DecoderExports {
  INPUT: WebAssembly.Global;
  INPUT_MARGIN: WebAssembly.Global;
  LITERAL_TREE_SIZE: WebAssembly.Global;
  startRing(start: number, size: number, reach: number): void;
  wrapRing(): void;
  resetModel(previousByte: number, literalPosition: number, position: number): void;
  startRange(header: number): number;
  readFrom(at: number): void;
  inputPosition(): number;
  decode(start: number, end: number, lastStart: number): number;
  readLastPacket(to: number): void;
  isSettled(): number;
  isWithinMatch(): number;
  hasMetEndMarker(): number;
}

/** Decodes packets into a ring, whose memory grows with the data until it has the size that the stream declares. */
export class PacketDecoder {
  readonly #machine: Machine<Exports>;
  readonly #kernel: Exports;
  readonly #limits: Limits;
  readonly #input: number;
  readonly #ringStart: number;
  #ringEnd = 0;
  #position = 0;
  #inputLength = 0;

  /** `literalBits` is the most that `previousByte` and `literalPosition` will add up to. */
  static async open(literalBits: number, limits: Limits): Promise<PacketDecoder> {
    return new PacketDecoder(await Machine.borrow(kernel), literalBits, limits);
  }

  private constructor(machine: Machine<Exports>, literalBits: number, limits: Limits) {
    this.#machine = machine;
    this.#kernel = machine.exports;
    this.#limits = limits;
    this.#input = machine.exports.INPUT.value;
    const modelSize = machine.exports.LITERAL_TREE_SIZE.value << literalBits;
    checkLimit(limits, "decoderMemory", modelSize);
    this.#ringStart = machine.exports.freeMemory() + modelSize;
    machine.reserve(this.#ringStart + COPY_SLACK);
  }

  /** How much of the last `feed` has been used. Past its end there are zeros, and this is more than its length. */
  get consumed(): number {
    return this.#kernel.inputPosition() - this.#input;
  }

  /** Whether the encoder could have stopped here. */
  get isSettled(): boolean {
    return this.#kernel.isSettled() !== 0;
  }

  get isWithinMatch(): boolean {
    return this.#kernel.isWithinMatch() !== 0;
  }

  get hasMetEndMarker(): boolean {
    return this.#kernel.hasMetEndMarker() !== 0;
  }

  resetDictionary(size: number): void {
    const reach = Math.min(Math.max(size + paddingFor(size, POSITION_CONTEXTS), SMALLEST_DICTIONARY), LONGEST_REACH);
    this.#kernel.startRing(this.#ringStart, reach + COPY_SLACK, reach);
    this.#ringEnd = this.#ringStart + reach + COPY_SLACK;
    this.#position = this.#ringStart;
  }

  resetModel({ previousByte, literalPosition, position }: ContextBits): void {
    this.#kernel.resetModel(previousByte, literalPosition, position);
  }

  startRange(header: Uint8Array): void {
    this.feed(header);
    if (!this.#kernel.startRange(this.#input)) throw damaged("its first bytes are not valid");
  }

  /** Takes up to 128 KiB. */
  feed(input: Uint8Array): void {
    const end = this.#input + input.length;
    this.#inputLength = input.length;
    this.#machine.bytes.set(input, this.#input);
    this.#machine.bytes.fill(0, end, end + this.#kernel.INPUT_MARGIN.value);
    this.#kernel.readFrom(this.#input);
  }

  /** Gives a view of up to `wanted` bytes. No packet is begun once the input is past `lastStart`. */
  decode(wanted: number, lastStart: number): Uint8Array {
    const limit = this.#makeRoom(wanted);
    const start = this.#position;
    const end = this.#kernel.decode(start, limit, this.#input + lastStart) >>> 0;
    // What was made of the zeros behind a cut is neither output nor damage.
    if (this.consumed > this.#inputLength) return NO_BYTES;
    if (end === FAILED) throw damaged(this.#machine.reason());
    this.#position = end;
    return this.#machine.bytes.subarray(start, end);
  }

  /** Decodes one packet without any output. */
  readLastPacket(): Uint8Array {
    this.#kernel.readLastPacket(this.#position);
    return NO_BYTES;
  }

  /** Adds bytes that needed no decoding. */
  store(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0; ) {
      const fitting = this.#makeRoom(rest.length) - this.#position;
      this.#machine.bytes.set(rest.subarray(0, fitting), this.#position);
      this.#position += fitting;
      rest = rest.subarray(fitting);
    }
  }

  close(): void {
    this.#machine.giveBack();
  }

  /** Returns where a piece of at most `wanted` bytes must end. */
  #makeRoom(wanted: number): number {
    if (this.#position === this.#ringEnd) {
      this.#kernel.wrapRing();
      this.#position = this.#ringStart;
    }
    const { decoderMemory } = this.#limits;
    let end = Math.min(this.#position + Math.min(wanted, LARGEST_PIECE), this.#ringEnd);
    if (this.#ringEnd - COPY_SLACK - this.#ringStart > decoderMemory) {
      checkLimit(this.#limits, "decoderMemory", this.#position - this.#ringStart + 1);
      end = Math.min(end, this.#ringStart + Math.floor(decoderMemory));
    }
    this.#machine.reserve(end + COPY_SLACK);
    return end;
  }
}
