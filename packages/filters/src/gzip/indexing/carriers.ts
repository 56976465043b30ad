// Bytes hidden in deflate blocks that decode to nothing. docs/index-format.md gives the layout to the bit.
//
// A complete code has 128 symbols of seven bits. Which of the literals have one is the message, so that must have as many
// ones as zeros. Inverting its first bits, one more at a time, passes through such a state; their count is stored too.

export const CARRIER_SIZE = 59;
export const CARRIED = 29;

const MESSAGE_BITS = CARRIED * 8;
const COUNT_BITS = 8;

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
    const carrier = carriers.subarray(i * CARRIER_SIZE, (i + 1) * CARRIER_SIZE);
    if (!revealOne(carrier, bytes.subarray(i * CARRIED, (i + 1) * CARRIED))) return undefined;
  }
  return bytes;
}

function revealOne(carrier: Uint8Array, message: Uint8Array): boolean {
  let at = HEAD.length;
  let count = 0;
  for (let i = 0; i < MESSAGE_BITS + 2 * COUNT_BITS; i++, at++) {
    if (bitIn(carrier, at) === 0) continue;
    if (bitIn(carrier, ++at) === 0) return false;
    if (i < MESSAGE_BITS) message[i >> 3] |= 1 << (i & 7);
    else if (i % 2 === 0) count |= 1 << ((i - MESSAGE_BITS) >> 1);
  }
  // With the tail in its place, the number of codes is right.
  const isFramed = at + TAIL.length === CARRIER_SIZE * 8 && holds(carrier, HEAD, 0) && holds(carrier, TAIL, at);
  if (!isFramed || count > MESSAGE_BITS) return false;
  for (let i = 0; i < count; i += 8) message[i >> 3] ^= 0xff >> Math.max(i + 8 - count, 0);
  return true;
}

const bitIn = (bytes: Uint8Array, at: number): number => (bytes[at >> 3] >> (at & 7)) & 1;

function holds(carrier: Uint8Array, bits: readonly number[], start: number): boolean {
  for (let i = 0; i < bits.length; i++) if (bitIn(carrier, start + i) !== bits[i]) return false;
  return true;
}
