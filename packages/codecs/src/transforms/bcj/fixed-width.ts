import { type Converter, field, signExtend } from "./converter.ts";

/** For an architecture whose instructions are all one word. `restore` returns any other than a branch unchanged. */
function eachWord(littleEndian: boolean, restore: (word: number, address: number) => number): Converter {
  return (code, address) => {
    const end = code.byteLength & ~3;
    for (let at = 0; at < end; at += 4) {
      code.setInt32(at, restore(code.getInt32(at, littleEndian), (address + at) | 0), littleEndian);
    }
    return end;
  };
}

/** BL, which counts words from two instructions ahead. */
export const arm: Converter = eachWord(true, (word, address) =>
  word >>> 24 === 0xeb ? (word & 0xff000000) | field((word << 2) - (address + 8), 2, 24) : word,
);

/** BL, and ADRP where it stays within 512 MiB. */
export const arm64: Converter = eachWord(true, (word, address) => {
  if (word >>> 26 === 0b100101) return (word & 0xfc000000) | field(word - (address >>> 2), 0, 26);
  if ((word & 0x9f000000) >>> 24 !== 0x90) return word;
  const stored = signExtend((field(word, 5, 19) << 2) | field(word, 29, 2), 21);
  if (stored !== signExtend(stored, 18)) return word;
  const pages = signExtend(stored - (address >>> 12), 18);
  return (word & 0x9f00001f) | (field(pages, 0, 2) << 29) | (field(pages, 2, 19) << 5);
});

/** A relative branch with link. */
export const powerPc: Converter = eachWord(false, (word, address) =>
  (word & 0xfc000003) === 0x48000001 ? 0x48000001 | field((word & 0x03fffffc) - address, 0, 26) : word,
);

/** CALL, where it stays within 16 MiB. */
export const sparc: Converter = eachWord(false, (word, address) => {
  if (word >>> 22 !== 0x100 && word >>> 22 !== 0x1ff) return word;
  return 0x40000000 | field(signExtend(((word << 2) - address) >>> 2, 23), 0, 30);
});

/** BL, which is two half-words with eleven bits of the target in each. */
export const armThumb: Converter = (code, address) => {
  const lastStart = code.byteLength - 4;
  let at = 0;
  for (; at <= lastStart; at += 2) {
    const first = code.getUint16(at, true);
    const second = code.getUint16(at + 2, true);
    if (first >> 11 !== 0b11110 || second >> 11 !== 0b11111) continue;
    const offset = ((field(first, 0, 11) << 12) | (field(second, 0, 11) << 1)) - (address + at + 4);
    code.setUint16(at, 0xf000 | field(offset, 12, 11), true);
    code.setUint16(at + 2, 0xf800 | field(offset, 1, 11), true);
    at += 2;
  }
  return at;
};

// An IA-64 bundle is a template of 5 bits and three slots of 41. The branch slots are always the last ones.
const BUNDLE_SIZE = 16;
const BRANCH_SLOTS_BY_TEMPLATE_PAIR = [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 0, 3, 1, 0, 1, 0];

/** br.call, relative to the bundle. */
export const ia64: Converter = (code, address) => {
  const end = code.byteLength - (code.byteLength % BUNDLE_SIZE);
  for (let at = 0; at < end; at += BUNDLE_SIZE) {
    for (let slot = 3 - BRANCH_SLOTS_BY_TEMPLATE_PAIR[field(code.getUint8(at), 1, 4)]; slot < 3; slot++) {
      restoreSlot(code, at, 5 + slot * 41, address + at);
    }
  }
  return end;
};

function restoreSlot(code: DataView, bundle: number, firstBit: number, address: number): void {
  // Bits 13 to 40 of any slot lie within one unaligned word: the target, a hint, the sign and the opcode.
  const at = bundle + ((firstBit + 13) >> 3);
  const shift = (firstBit + 13) & 7;
  const word = code.getInt32(at, true);
  const reserved = field(code.getUint16(bundle + ((firstBit + 9) >> 3), true), (firstBit + 9) & 7, 3);
  if (field(word, shift + 24, 4) !== 5 || reserved !== 0) return;
  const target = field(word, shift, 20) | (field(word, shift + 23, 1) << 20);
  const offset = ((target << 4) - address) >>> 4;
  const restored = field(offset, 0, 20) | (field(offset, 20, 1) << 23);
  code.setInt32(at, (word & ~(0x8fffff << shift)) | (restored << shift), true);
}
