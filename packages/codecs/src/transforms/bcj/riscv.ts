import { type Converter, field } from "./converter.ts";

const JAL = 0x6f;
const AUIPC = 0x17;
const PAIR_SIZE = 8;

// Registers. A call links through one of the first two. Real code has no use for AUIPC into the last two, so the
// filter marks a converted pair with the stack pointer.
const RETURN_ADDRESS = 1;
const ALTERNATE_LINK = 5;
const ZERO = 0;
const STACK_POINTER = 2;

const destinationOf = (instruction: number): number => field(instruction, 7, 5);
const baseOf = (instruction: number): number => field(instruction, 15, 5);
const isFullWidth = (instruction: number): boolean => (instruction & 3) === 3;
const isOrdinary = (register: number): boolean => register !== ZERO && register !== STACK_POINTER;

/** Calls by JAL, and pairs of AUIPC and an instruction that adds the low twelve bits of the address. */
export const riscV: Converter = (code, address) => {
  const lastStart = code.byteLength - PAIR_SIZE;
  let at = 0;
  while (at <= lastStart) {
    const opcode = code.getUint8(at) & 0x7f;
    if (opcode === JAL) at += restoreCall(code, at, address + at);
    else if (opcode === AUIPC) at += restorePair(code, at, address + at);
    else at += 2;
  }
  return at;
};

// Each of these returns how many bytes the filter passes.

function restoreCall(code: DataView, at: number, address: number): number {
  const stored = code.getInt32(at, true);
  if (destinationOf(stored) !== RETURN_ADDRESS && destinationOf(stored) !== ALTERNATE_LINK) return 2;
  // The target is stored with its high bits first. JAL scatters them.
  const offset = ((field(stored, 12, 4) << 17) | (code.getUint16(at + 2) << 1)) - address;
  const scattered =
    (field(offset, 20, 1) << 19) | (field(offset, 1, 10) << 9) | (field(offset, 11, 1) << 8) | field(offset, 12, 8);
  code.setInt32(at, (scattered << 12) | field(stored, 0, 12), true);
  return 4;
}

function restorePair(code: DataView, at: number, address: number): number {
  const first = code.getInt32(at, true);
  if (isOrdinary(destinationOf(first))) {
    const second = code.getInt32(at + 4, true);
    if (!isFullWidth(second) || baseOf(second) !== destinationOf(first)) return 6;
    // Data that looked like a converted pair was disguised as a plain one.
    code.setInt32(at, (second << 12) | (STACK_POINTER << 7) | AUIPC, true);
    code.setInt32(at + 4, (first & 0xfffff000) | (second >>> 20), true);
    return PAIR_SIZE;
  }
  // A converted pair is the mark, the second instruction less its offset, and the big-endian target.
  const second = first >>> 12;
  if (destinationOf(first) !== STACK_POINTER || !isFullWidth(second) || !isOrdinary(baseOf(second))) return 4;
  const offset = (code.getInt32(at + 4) - address) | 0;
  code.setInt32(at, ((offset + 0x800) & 0xfffff000) | (baseOf(second) << 7) | AUIPC, true);
  code.setInt32(at + 4, (offset << 20) | second, true);
  return PAIR_SIZE;
}
