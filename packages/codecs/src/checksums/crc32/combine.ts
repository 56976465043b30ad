// A CRC is the remainder of a polynomial, so appending n bytes multiplies what came before by x^(8n).
// The coefficients are reflected: the highest bit is that of x^0.

const POLYNOMIAL = 0xedb88320;
const X_TO_THE_8 = 0x00800000;

function multiply(a: number, b: number): number {
  let product = 0;
  for (let rest = a, term = b; rest !== 0; rest <<= 1, term = (term >>> 1) ^ (term & 1 ? POLYNOMIAL : 0)) {
    if (rest & 0x80000000) product ^= term;
  }
  return product;
}

/** The CRC-32 of two runs of bytes together, from that of each and the length of the second. */
export function joinCrc32(first: number, second: number, length: number): number {
  let shifted = first;
  for (let rest = length, power = X_TO_THE_8; rest > 0 && shifted !== 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) shifted = multiply(shifted, power);
    power = multiply(power, power);
  }
  return (shifted ^ second) >>> 0;
}
