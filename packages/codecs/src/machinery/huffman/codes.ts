/**
 * The best code lengths of at most `limit` bits for symbols with these frequencies, by package-merge.
 * A symbol that never occurs gets 0, and a lone one gets 1. At most 2 ** `limit` symbols may occur.
 */
export function codeLengths(frequencies: ArrayLike<number>, limit: number): Uint8Array {
  const lengths = new Uint8Array(frequencies.length);
  const rarestFirst: number[] = [];
  for (let symbol = 0; symbol < frequencies.length; symbol++) {
    if (frequencies[symbol] > 0) rarestFirst.push(symbol);
  }
  if (rarestFirst.length === 1) lengths[rarestFirst[0]] = 1;
  if (rarestFirst.length <= 1) return lengths;
  rarestFirst.sort((a, b) => frequencies[a] - frequencies[b] || a - b);

  // Each level lists, lightest first, the symbols together with pairs of the items one level deeper.
  const count = rarestFirst.length;
  const width = 2 * count;
  const isSymbol = new Uint8Array(limit * width);
  let deeper = new Float64Array(width);
  let items = new Float64Array(width);
  for (let level = limit - 1, pairCount = 0; level >= 0; level--) {
    for (let item = 0, rank = 0, pair = 0; item < count + pairCount; item++) {
      const symbolWeight = rank < count ? frequencies[rarestFirst[rank]] : Infinity;
      const pairWeight = pair < pairCount ? deeper[2 * pair] + deeper[2 * pair + 1] : Infinity;
      items[item] = Math.min(symbolWeight, pairWeight);
      if (symbolWeight > pairWeight) pair++;
      else {
        isSymbol[level * width + item] = 1;
        rank++;
      }
    }
    pairCount = (count + pairCount) >> 1;
    [deeper, items] = [items, deeper];
  }

  // A symbol's length is the number of levels at which it is among the chosen items.
  for (let level = 0, chosen = width - 2; level < limit && chosen > 0; level++) {
    let rank = 0;
    for (let item = 0; item < chosen; item++) {
      if (isSymbol[level * width + item]) lengths[rarestFirst[rank++]]++;
    }
    chosen = 2 * (chosen - rank);
  }
  return lengths;
}

/** Each symbol's code as `HuffmanTable` assigns it, to be written highest bit first. */
export function canonicalCodes(lengths: Uint8Array): Int32Array {
  const counts = new Int32Array(32);
  for (const length of lengths) counts[length]++;
  const nextCode = new Int32Array(32);
  for (let length = 2; length < 32; length++) nextCode[length] = (nextCode[length - 1] + counts[length - 1]) << 1;
  return Int32Array.from(lengths, (length) => (length > 0 ? nextCode[length]++ : 0));
}

/** The lowest `count` bits of `value`, 1 to 31, in the opposite order. */
export function reverseBits(value: number, count: number): number {
  let bits = ((value & 0x55555555) << 1) | ((value >>> 1) & 0x55555555);
  bits = ((bits & 0x33333333) << 2) | ((bits >>> 2) & 0x33333333);
  bits = ((bits & 0x0f0f0f0f) << 4) | ((bits >>> 4) & 0x0f0f0f0f);
  bits = ((bits & 0x00ff00ff) << 8) | ((bits >>> 8) & 0x00ff00ff);
  return ((bits << 16) | (bits >>> 16)) >>> (32 - count);
}
