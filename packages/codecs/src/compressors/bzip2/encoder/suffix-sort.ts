// Induced sorting (Nong, Zhang and Chan's SA-IS), which takes linear time on any input.
//
// A suffix "rises" if it is smaller than the next one, and "falls" otherwise; the last one falls. A "valley" is one that
// rises after one that falls. The order of the valleys gives the order of all suffixes in two sweeps.

type Text = Uint8Array | Int32Array;

/** The start of each suffix, in ascending order of the suffixes. Symbols are below `alphabetSize`. */
export function sortSuffixes(text: Text, alphabetSize: number): Int32Array {
  const order = new Int32Array(text.length);
  if (text.length < 2) return order;
  const bounds = bucketBounds(text, alphabetSize);
  const valleys = findValleys(text);

  // Sweeping from valleys in any order sorts them by their stretches, which reach from each to the next.
  seed(text, valleys, bounds, order);
  sweep(text, bounds, order, false);
  let sorted = gatherPositive(order, valleys.length);
  const { ranks, rankCount } = rankStretches(text, valleys, sorted, order.fill(0));
  // Ties are settled by what follows, which is the same problem on a text of at most half the length.
  if (rankCount < valleys.length) sorted = replaceIndices(sortSuffixes(ranks, rankCount), valleys);

  seed(text, sorted, bounds, order.fill(0));
  sweep(text, bounds, order, true);
  return order;
}

/** Suffixes that start with `symbol` have the places from `bounds[symbol]` up to `bounds[symbol + 1]`. */
function bucketBounds(text: Text, alphabetSize: number): Int32Array {
  const bounds = new Int32Array(alphabetSize + 1);
  for (let i = 0; i < text.length; i++) bounds[text[i] + 1]++;
  for (let symbol = 0; symbol < alphabetSize; symbol++) bounds[symbol + 1] += bounds[symbol];
  return bounds;
}

function findValleys(text: Text): Int32Array {
  const valleys = new Int32Array((text.length >> 1) + 1);
  let free = valleys.length - 1;
  // Arithmetic instead of branches, which the processor would often guess wrong.
  for (let at = text.length - 1, rises = 0; at > 0; at--) {
    const previousRises = (text[at - 1] - text[at] - rises) >>> 31;
    valleys[free] = at;
    free -= rises & ~previousRises;
    rises = previousRises;
  }
  return valleys.subarray(free + 1);
}

/** Puts the valleys at the ends of their buckets, keeping their order. */
function seed(text: Text, valleys: Int32Array, bounds: Int32Array, order: Int32Array): void {
  const ends = bounds.slice(1);
  for (let i = valleys.length - 1; i >= 0; i--) order[--ends[text[valleys[i]]]] = valleys[i];
}

/**
 * Each suffix that is in place puts the one before it in place: falling ones going up, then rising ones going down.
 * A suffix that must wait for the second sweep is held as its complement. Without `keepAll`, only valleys remain.
 */
function sweep(text: Text, bounds: Int32Array, order: Int32Array, keepAll: boolean): void {
  sweepUp(text, bounds.slice(), order, keepAll ? -1 : 0);
  sweepDown(text, bounds.slice(1), order, keepAll ? -1 : 0);
}

function sweepUp(text: Text, starts: Int32Array, order: Int32Array, keepMask: number): void {
  const last = text.length - 1;
  order[starts[text[last]]++] = text[last - 1] < text[last] ? ~last : last;
  for (let place = 0; place <= last; place++) {
    const suffix = order[place];
    if (suffix <= 0) continue;
    order[place] = suffix & keepMask;
    const symbol = text[suffix - 1];
    const waits = suffix > 1 ? (text[suffix - 2] - symbol) >> 31 : 0;
    order[starts[symbol]++] = (suffix - 1) ^ waits;
  }
}

function sweepDown(text: Text, ends: Int32Array, order: Int32Array, keepMask: number): void {
  for (let place = text.length - 1; place >= 0; place--) {
    const suffix = ~order[place];
    if (suffix < 0) continue;
    order[place] = suffix & keepMask;
    const symbol = text[suffix - 1];
    const waits = suffix > 1 ? (text[suffix - 2] - symbol - 1) >> 31 : 0;
    order[--ends[symbol]] = (suffix - 1) ^ waits;
  }
}

function replaceIndices(indices: Int32Array, values: Int32Array): Int32Array {
  for (let i = 0; i < indices.length; i++) indices[i] = values[indices[i]];
  return indices;
}

function gatherPositive(values: Int32Array, count: number): Int32Array {
  const gathered = new Int32Array(count);
  for (let i = 0, found = 0; found < count; i++) {
    gathered[found] = values[i];
    found += -values[i] >>> 31;
  }
  return gathered;
}

/** Numbers the distinct stretches in their order, and returns each valley's number. `scratch` holds zeros. */
function rankStretches(
  text: Text,
  valleys: Int32Array,
  sorted: Int32Array,
  scratch: Int32Array,
): { ranks: Int32Array; rankCount: number } {
  // Valleys are at least two apart, so each has a slot at half its position: first for its length, then for its rank.
  // The last stretch equals no other, and keeps the length 0.
  for (let i = 1; i < valleys.length; i++) scratch[valleys[i - 1] >> 1] = valleys[i] - valleys[i - 1] + 1;
  let rankCount = 0;
  for (let i = 0, previous = 0, previousLength = -1; i < sorted.length; i++) {
    const valley = sorted[i];
    const length = scratch[valley >> 1];
    if (length !== previousLength || !matches(text, valley, previous, length)) rankCount++;
    scratch[valley >> 1] = rankCount - 1;
    previous = valley;
    previousLength = length;
  }
  const ranks = new Int32Array(valleys.length);
  for (let i = 0; i < valleys.length; i++) ranks[i] = scratch[valleys[i] >> 1];
  return { ranks, rankCount };
}

function matches(text: Text, a: number, b: number, length: number): boolean {
  for (let i = 0; i < length; i++) {
    if (text[a + i] !== text[b + i]) return false;
  }
  return true;
}
