const MODULUS = 65521;
// Words are summed in two 16-bit lanes each for their even and odd bytes. This many bytes cannot overflow a lane.
const ROUND = 64;
// The most bytes, in whole rounds, that keep both sums below 2^31 between reductions.
const RUN = 59 * ROUND;

/** The Adler-32 of RFC 1950, unsigned. Pass the last result to continue over more bytes. */
export function adler32(bytes: Uint8Array, previous = 1): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let sums = previous | 0;
  for (let at = 0; at < bytes.length; at += RUN) sums = addRun(view, at, Math.min(at + RUN, bytes.length), sums);
  return sums >>> 0;
}

function addRun(view: DataView, start: number, end: number, sums: number): number {
  let low = sums & 0xffff;
  let high = sums >>> 16;
  let at = start;
  while (at + ROUND <= end) {
    let even = 0;
    let odd = 0;
    let evenTotals = 0;
    let oddTotals = 0;
    for (const roundEnd = at + ROUND; at < roundEnd; at = (at + 4) | 0) {
      const word = view.getInt32(at, true);
      even = (even + (word & 0x00ff00ff)) | 0;
      odd = (odd + ((word >> 8) & 0x00ff00ff)) | 0;
      evenTotals = (evenTotals + even) | 0;
      oddTotals = (oddTotals + odd) | 0;
    }
    // The totals count each byte as if it came first in its word, so those that came later are taken off again.
    const totals = (evenTotals & 0xffff) + (evenTotals >>> 16) + (oddTotals & 0xffff) + (oddTotals >>> 16);
    high = (high + ROUND * low + 4 * totals - (odd & 0xffff) - 2 * (even >>> 16) - 3 * (odd >>> 16)) | 0;
    low = (low + ((even + odd) & 0xffff) + ((even + odd) >>> 16)) | 0;
  }
  for (; at < end; at++) {
    low += view.getUint8(at);
    high += low;
  }
  return ((high % MODULUS) << 16) | (low % MODULUS);
}
