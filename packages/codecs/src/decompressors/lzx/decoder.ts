import { viewOf } from "@raft-archive/kit";
import { HuffmanTable, type MsbBitReader } from "../../machinery/huffman/index.ts";
import { OutputWindow } from "../../machinery/window/index.ts";
import { restoreCalls } from "./calls.ts";
import { readFixedWidthTable, updateLengths } from "./code-lengths.ts";
import { damaged, endedEarly, FrameInput } from "./frame-input.ts";

// The kinds of block.
const VERBATIM = 1;
const ALIGNED = 2;
const UNCOMPRESSED = 3;

// A main symbol past the literals is a distance slot above three bits of length. The highest of those asks for more.
const LITERALS = 256;
const LONG_MATCH = 7;
const SHORTEST_MATCH = 2;
const LONG_MATCH_SYMBOLS = 249;

/** The first slots repeat a recent distance. */
const RECENT_SLOTS = 3;
/** An aligned block has a code for this many of a distance's lowest bits. */
const ALIGNED_BITS = 3;

/** Each slot spans distances from its base on, told apart by its extra bits. */
const EXTRA_BITS = Uint8Array.from({ length: 51 }, (_, slot) => Math.min(Math.max((slot >> 1) - 1, 0), 17));
const SLOT_BASES = new Int32Array(EXTRA_BITS.length);
for (let slot = 1; slot < SLOT_BASES.length; slot++) {
  SLOT_BASES[slot] = SLOT_BASES[slot - 1] + (1 << EXTRA_BITS[slot - 1]);
}

interface Trees {
  main: HuffmanTable;
  longMatches: HuffmanTable;
  aligned?: HuffmanTable;
}

/** LZX as cabinets hold it: in frames that each give 32 KiB, or less at the end. Blocks run across frames. */
export class LzxDecoder {
  readonly #window: OutputWindow;
  readonly #mainLengths: Uint8Array;
  readonly #longMatchLengths = new Uint8Array(LONG_MATCH_SYMBOLS);
  readonly #recentDistances = Int32Array.of(1, 1, 1);
  #programSize?: number;
  /** Undefined in an uncompressed block. */
  #trees?: Trees;
  #blockLeft = 0;
  /** An uncompressed block of odd length is followed by a byte of padding. */
  #owesPadding = false;

  /** `windowBits` is 15 to 21. */
  constructor(windowBits: number) {
    this.#window = new OutputWindow(1 << windowBits);
    this.#mainLengths = new Uint8Array(LITERALS + 8 * SLOT_BASES.indexOf(1 << windowBits));
  }

  /** Decodes the next frame into `size` fresh bytes. After an error the decoder is of no more use. */
  decodeFrame(bytes: Uint8Array, size: number): Uint8Array {
    const input = new FrameInput(bytes);
    const position = this.#window.total;
    this.#programSize ??= input.bits.read(1) ? input.bits.readWide(32) | 0 : 0;
    try {
      this.#decodeBlocks(input, size);
    } catch (error) {
      // Whatever the bits past the end seemed to say, the fault is that they were needed.
      throw input.overrun ? endedEarly() : error;
    }
    const frame = this.#window.take();
    restoreCalls(frame, position, this.#programSize);
    return frame;
  }

  #decodeBlocks(input: FrameInput, size: number): void {
    this.#passPadding(input);
    for (let left = size; left > 0; ) {
      if (this.#blockLeft === 0) this.#readBlockHeader(input);
      const count = Math.min(left, this.#blockLeft);
      if (this.#trees) this.#decodeSymbols(input.bits, this.#trees, count);
      else this.#window.append(input.readPlain(count));
      if (input.overrun) throw endedEarly();
      left -= count;
      this.#blockLeft -= count;
      this.#passPadding(input);
    }
  }

  /** Where the block ends with a frame, encoders put the padding on either side of the seam. */
  #passPadding(input: FrameInput): void {
    if (!this.#owesPadding || this.#blockLeft > 0 || !input.hasPlainByte) return;
    input.readPlain(1);
    this.#owesPadding = false;
  }

  #readBlockHeader(input: FrameInput): void {
    const kind = input.bits.read(3);
    this.#blockLeft = input.bits.read(24);
    if (kind === UNCOMPRESSED) {
      input.leaveBits();
      const distances = viewOf(input.readPlain(4 * RECENT_SLOTS));
      for (let slot = 0; slot < RECENT_SLOTS; slot++) this.#recentDistances[slot] = distances.getInt32(4 * slot, true);
      this.#trees = undefined;
      this.#owesPadding = this.#blockLeft % 2 === 1;
    } else if (kind === VERBATIM || kind === ALIGNED) this.#trees = this.#readTrees(input.bits, kind === ALIGNED);
    else throw damaged("a block is of no known kind");
  }

  #readTrees(bits: MsbBitReader, isAligned: boolean): Trees {
    const aligned = isAligned ? readFixedWidthTable(bits, 1 << ALIGNED_BITS, 3) : undefined;
    updateLengths(bits, this.#mainLengths.subarray(0, LITERALS));
    updateLengths(bits, this.#mainLengths.subarray(LITERALS));
    updateLengths(bits, this.#longMatchLengths);
    return {
      main: new HuffmanTable(this.#mainLengths, "msb"),
      longMatches: new HuffmanTable(this.#longMatchLengths, "msb"),
      aligned,
    };
  }

  #decodeSymbols(bits: MsbBitReader, { main, longMatches, aligned }: Trees, count: number): void {
    const window = this.#window;
    for (let left = count; left > 0; ) {
      const symbol = bits.decode(main);
      if (symbol < LITERALS) {
        window.literal(symbol);
        left--;
        continue;
      }
      let length = SHORTEST_MATCH + (symbol & LONG_MATCH);
      if ((symbol & LONG_MATCH) === LONG_MATCH) length += bits.decode(longMatches);
      if (length > left) throw damaged("a match runs past the end of its block or frame");
      window.copy(this.#readDistance(bits, (symbol - LITERALS) >> 3, aligned), length);
      left -= length;
    }
  }

  #readDistance(bits: MsbBitReader, slot: number, aligned: HuffmanTable | undefined): number {
    const recent = this.#recentDistances;
    let distance: number;
    if (slot < RECENT_SLOTS) {
      distance = recent[slot];
      recent[slot] = recent[0];
    } else {
      const extraBits = EXTRA_BITS[slot];
      const extra =
        aligned && extraBits >= ALIGNED_BITS
          ? (bits.read(extraBits - ALIGNED_BITS) << ALIGNED_BITS) | bits.decode(aligned)
          : bits.read(extraBits);
      distance = SLOT_BASES[slot] + extra - (RECENT_SLOTS - 1);
      recent[2] = recent[1];
      recent[1] = recent[0];
    }
    recent[0] = distance;
    return distance;
  }
}
