import { type Converter, signExtend } from "./converter.ts";

const CALL = 0xe8; // JMP is 0xe9.
const INSTRUCTION_SIZE = 5;
const OPERAND_BITS_KEPT = 25;
/** An opcode this many bytes back has an operand that ends within the operand here. */
const REACH = 3;

/** Only an operand whose top byte is a bare sign was converted. */
const isSignByte = (byte: number): boolean => ((byte + 1) & 0xfe) === 0;

/** Instructions have no fixed width, so any byte may be an opcode, and those passed over just before have a say. */
export function createX86(): Converter {
  // The offsets of the last two opcodes that were left alone.
  let last = -REACH - 1;
  let beforeLast = last;
  return (code, address) => {
    const lastStart = code.byteLength - INSTRUCTION_SIZE;
    let at = 0;
    for (; at <= lastStart; at++) {
      if ((code.getUint8(at) & 0xfe) !== CALL) continue;
      const stored = code.getInt32(at + 1, true);
      const overlaps = at - last <= REACH;
      // The place in this operand of the top byte of the overlapping one.
      const shared = (REACH - (at - last)) * 8;
      if (!isSignByte(stored >> 24) || at - beforeLast <= REACH || (overlaps && isSignByte(stored >> shared))) {
        beforeLast = last;
        last = at;
        continue;
      }
      const next = address + at + INSTRUCTION_SIZE;
      let operand = (stored - next) | 0;
      // The encoder inverted the low bytes where they would have changed the verdict on the overlapping opcode.
      if (overlaps && isSignByte(operand >> shared)) operand = ((operand ^ ((0x100 << shared) - 1)) - next) | 0;
      code.setInt32(at + 1, signExtend(operand, OPERAND_BITS_KEPT), true);
      at += INSTRUCTION_SIZE - 1;
    }
    last = Math.max(last - at, -REACH - 1);
    beforeLast = Math.max(beforeLast - at, -REACH - 1);
    return at;
  };
}
