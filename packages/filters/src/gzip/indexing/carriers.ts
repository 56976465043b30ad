// Bytes hidden in deflate blocks that decode to nothing. docs/index-format.md gives the layout to the bit.
//
// A complete code has 128 symbols of seven bits. Which of the literals have one is the message, so that must have as many
// ones as zeros. Inverting its first bits, one more at a time, passes through such a state; their count is stored too.

export const CARRIER_SIZE = 59;
export const CARRIED = 29;

const MESSAGE_BITS = CARRIED * 8;
const COUNT_BITS = 8;
const SYMBOLS = MESSAGE_BITS + 2 * COUNT_BITS;

const bitsOf = (text: string): number[] => [...text.replaceAll(" ", "")].map(Number);

/** Not the last block; dynamic codes; 259 literals and lengths; 2 distances; 19 lengths for the header's own code. */
const COUNTS = "0 01 01000 10000 1111";
/** It has one bit for the length 0, and two for the lengths 1 and 7. */
const HEADER_CODE = `000 000 000 100 000 010 ${"000 ".repeat(11)} 010 000`;
const HEAD = bitsOf(COUNTS + HEADER_CODE);
/** Three more literals and the end of the block complete the code, and two distances theirs. Then the block ends. */
const TAIL = bitsOf("11 11 11 00000 11 00 10 10 1111111");

/** The last carrier is filled with zeros. */
export function hide(bytes: Uint8Array): Uint8Array {
  const carriers = new Uint8Array(Math.ceil(bytes.length / CARRIED) * CARRIER_SIZE);
  let at = 0;
  const put = (bit: number): void => {
    carriers[Math.floor(at / 8)] |= bit << (at++ & 7);
  };
  const putSymbol = (hasCode: number): void => {
    put(hasCode);
    if (hasCode) put(1);
  };
  for (let start = 0; start < bytes.length; start += CARRIED) {
    const bitAt = (i: number): number => ((bytes[start + (i >> 3)] ?? 0) >> (i & 7)) & 1;
    let [ones, inverted] = [0, 0];
    for (let i = 0; i < MESSAGE_BITS; i++) ones += bitAt(i);
    while (ones !== MESSAGE_BITS / 2) ones += bitAt(inverted++) ? -1 : 1;
    HEAD.forEach(put);
    for (let i = 0; i < MESSAGE_BITS; i++) putSymbol(bitAt(i) ^ Number(i < inverted));
    for (let i = 0; i < 2 * COUNT_BITS; i++) putSymbol(((inverted >> (i >> 1)) ^ i) & 1);
    TAIL.forEach(put);
  }
  return carriers;
}

/** Undefined unless every bit is that of a carrier, which proves that a decoder makes nothing of them. */
export function reveal(carriers: Uint8Array): Uint8Array | undefined {
  const count = carriers.length / CARRIER_SIZE;
  const bytes = new Uint8Array(count * CARRIED);
  for (let i = 0; i < count; i++) {
    if (!revealOne(carriers, i * CARRIER_SIZE, bytes, i * CARRIED)) return undefined;
  }
  return bytes;
}

/** For the next eight bits: the length of four symbols times 16, plus those symbols. 0 if they are not sound. */
const FOUR_SYMBOLS = Uint8Array.from({ length: 256 }, (_, bits) => {
  let [length, symbols] = [0, 0];
  for (let i = 0; i < 4; i++) {
    const pair = (bits >> length) & 3;
    if (pair === 1) return 0;
    symbols |= (pair & 1) << i;
    length += 1 + (pair & 1);
  }
  return length * 16 + symbols;
});

/** Every carrier has its head and its tail. */
const SAMPLE = hide(Uint8Array.of(0));
const [HEAD_BYTES, TAIL_BYTES] = [HEAD.length >> 3, TAIL.length >> 3];

function revealOne(carriers: Uint8Array, from: number, bytes: Uint8Array, to: number): boolean {
  for (let i = 0; i < HEAD_BYTES; i++) if (carriers[from + i] !== SAMPLE[i]) return false;
  for (let i = CARRIER_SIZE - TAIL_BYTES; i < CARRIER_SIZE; i++) if (carriers[from + i] !== SAMPLE[i]) return false;
  let at = HEAD.length;
  let count = 0;
  for (let i = 0; i < SYMBOLS; i += 4) {
    const next = from + (at >> 3);
    const four = FOUR_SYMBOLS[((carriers[next] | (carriers[next + 1] << 8)) >> (at & 7)) & 0xff];
    if (four === 0) return false;
    at += four >> 4;
    if (i < MESSAGE_BITS) bytes[to + (i >> 3)] |= (four & 0xf) << (i & 4);
    else count |= ((four & 1) | ((four >> 1) & 2)) << ((i - MESSAGE_BITS) >> 1);
  }
  // With the tail in its place, the number of codes is right.
  if (at !== CARRIER_SIZE * 8 - TAIL.length || count > MESSAGE_BITS) return false;
  if (
    differs(carriers, from, HEAD_BYTES * 8, HEAD.length) ||
    differs(carriers, from, at, (CARRIER_SIZE - TAIL_BYTES) * 8)
  )
    return false;
  for (let i = 0; i < count; i += 8) bytes[to + (i >> 3)] ^= 0xff >> Math.max(i + 8 - count, 0);
  return true;
}

/** From the sample, in some bits of one byte. */
function differs(carriers: Uint8Array, from: number, start: number, end: number): boolean {
  return (((carriers[from + (start >> 3)] ^ SAMPLE[start >> 3]) >> (start & 7)) & ((1 << (end - start)) - 1)) !== 0;
}
