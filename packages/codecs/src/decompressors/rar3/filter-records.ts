import { MsbBitReader } from "../../machinery/huffman/index.ts";
import { damaged } from "../rar/damaged.ts";
import type { Transform } from "../rar/filter-queue.ts";
import { recogniseProgram, type StandardFilter } from "./programs.ts";

const FLAG = { lengthCode: 0x07, hasRegisters: 0x10, hasLength: 0x20, farOffset: 0x40, hasNumber: 0x80 };
const FAR_OFFSET = 258;
const REGISTER_COUNT = 7;
const MOST_PROGRAMS = 8192;
/** The memory of the machine that the programs were written for. */
const LARGEST_BLOCK = 256 * 1024;

export interface Filter {
  /** Counted from the next byte of output. */
  offset: number;
  length: number;
  transform: Transform;
}

/** Collects the records that announce filters. A program is sent once, and later records refer to it by number. */
export class FilterRecords {
  #bytes: number[] = [];
  #programs: { filter: StandardFilter; lastLength: number }[] = [];
  #lastNumber = 0;

  /** Returns the filter once its record is complete. */
  push(byte: number): Filter | undefined {
    const bytes = this.#bytes;
    bytes.push(byte);
    // The first byte holds a length of 1 to 6, or says that one or two bytes of length follow.
    const code = bytes[0] & FLAG.lengthCode;
    const [start, length] = code < 6 ? [1, code + 1] : code === 6 ? [2, bytes[1] + 7] : [3, (bytes[1] << 8) | bytes[2]];
    if (bytes.length < start || bytes.length < start + length) return undefined;
    this.#bytes = [];
    return this.#parse(bytes[0], new MsbBitReader(Uint8Array.from(bytes.slice(start))));
  }

  #parse(flags: number, bits: MsbBitReader): Filter {
    if (flags & FLAG.hasNumber) {
      const number = readNumber(bits);
      if (number === 0) this.#programs = [];
      this.#lastNumber = Math.max(number - 1, 0);
    }
    if (this.#lastNumber > this.#programs.length || this.#lastNumber >= MOST_PROGRAMS) {
      throw damaged("a filter names a program that was never sent");
    }
    const known = this.#programs.at(this.#lastNumber);
    const offset = readNumber(bits) + (flags & FLAG.farOffset ? FAR_OFFSET : 0);
    const length = flags & FLAG.hasLength ? readNumber(bits) : (known?.lastLength ?? 0);
    const given = flags & FLAG.hasRegisters ? bits.read(REGISTER_COUNT) : 0;
    const registers = Array.from({ length: REGISTER_COUNT }, (_, i) => (given & (1 << i) ? readNumber(bits) : 0));
    const filter = known?.filter ?? recogniseProgram(readProgram(bits));
    if (bits.bitsLeft < 0) throw damaged("a filter's record is too short");
    if (length > LARGEST_BLOCK) throw damaged("a filter's block is too large");
    this.#programs[this.#lastNumber] = { filter, lastLength: length };
    return { offset, length, transform: filter(registers) };
  }
}

function readProgram(bits: MsbBitReader): Uint8Array {
  const length = readNumber(bits);
  if (length === 0 || 8 * length > bits.bitsLeft) throw damaged("a filter's record is too short");
  const program = Uint8Array.from({ length }, () => bits.read(8));
  // The first byte is the XOR of the others, which tells damage from a program that we do not know.
  if (program.reduce((check, byte) => check ^ byte) !== 0) throw damaged("a filter's program fails its check");
  return program;
}

/** Two bits choose a width of 4, 8, 16 or 32 bits. Eight bits that would fit in four begin a small negative number. */
function readNumber(bits: MsbBitReader): number {
  const width = 4 << bits.read(2);
  const value = bits.readWide(width);
  return width === 8 && value < 16 ? 0xffffff00 + (value << 4) + bits.read(4) : value;
}
