// BLAKE2s (RFC 7693) with the tree parameters of BLAKE2sp, which neither Node nor the noble library lets us set.

export const BLOCK_SIZE = 64;
export const DIGEST_SIZE = 32;
export const LEAF_COUNT = 8;

const TREE_DEPTH = 2;
const INITIAL = Int32Array.of(
  0x6a09e667,
  0xbb67ae85,
  0x3c6ef372,
  0xa54ff53a,
  0x510e527f,
  0x9b05688c,
  0x1f83d9ab,
  0x5be0cd19,
);
/** The order in which each of the ten rounds takes the block's words. */
const SCHEDULE = Uint8Array.from(
  [
    "0123456789abcdef",
    "ea489fd61c02b753",
    "b8c052fdae367194",
    "7931dcbe265a40f8",
    "905724afe1bc683d",
    "2c6a0b834d75fe19",
    "c51fed4a0763928b",
    "db7ec13950f4862a",
    "6fe9b308c2d714a5",
    "a2847615fb9e3cd0",
  ].join(""),
  (digit) => Number.parseInt(digit, 16),
);

const work = new Int32Array(16);

export class Blake2sNode {
  readonly #state = INITIAL.slice();
  /** A full block waits here until more arrives, because the last one is hashed differently. */
  readonly #block = new Int32Array(BLOCK_SIZE / 4);
  #filled = 0;
  #length = 0;

  constructor(depth: number, index: number) {
    this.#state[0] ^= DIGEST_SIZE | (LEAF_COUNT << 16) | (TREE_DEPTH << 24);
    this.#state[2] ^= index;
    this.#state[3] ^= (depth << 16) | (DIGEST_SIZE << 24);
  }

  /** The bytes must not cross the end of a block. */
  add(bytes: DataView, start: number, count: number): void {
    const block = this.#block;
    if (this.#filled === BLOCK_SIZE) {
      this.#compress(false, false);
      this.#filled = 0;
    }
    if (count === BLOCK_SIZE) {
      for (let i = 0; i < block.length; i++) block[i] = bytes.getInt32(start + 4 * i, true);
    } else {
      if (this.#filled === 0) block.fill(0);
      for (let i = 0, at = this.#filled; i < count; i++, at++) {
        block[at >> 2] |= bytes.getUint8(start + i) << (8 * (at & 3));
      }
    }
    this.#filled += count;
    this.#length += count;
  }

  finish(isLastOfItsDepth: boolean): DataView {
    this.#compress(true, isLastOfItsDepth);
    const digest = new DataView(new ArrayBuffer(DIGEST_SIZE));
    for (const [i, word] of this.#state.entries()) digest.setInt32(4 * i, word, true);
    return digest;
  }

  #compress(isLastBlock: boolean, isLastNode: boolean): void {
    const state = this.#state;
    const block = this.#block;
    for (let i = 0; i < 8; i++) {
      work[i] = state[i];
      work[i + 8] = INITIAL[i];
    }
    work[12] ^= this.#length;
    work[13] ^= this.#length / 2 ** 32;
    if (isLastBlock) work[14] = ~work[14];
    if (isLastNode) work[15] = ~work[15];
    for (let at = 0; at < SCHEDULE.length; at += 16) {
      mix(0, 4, 8, 12, block[SCHEDULE[at]], block[SCHEDULE[at + 1]]);
      mix(1, 5, 9, 13, block[SCHEDULE[at + 2]], block[SCHEDULE[at + 3]]);
      mix(2, 6, 10, 14, block[SCHEDULE[at + 4]], block[SCHEDULE[at + 5]]);
      mix(3, 7, 11, 15, block[SCHEDULE[at + 6]], block[SCHEDULE[at + 7]]);
      mix(0, 5, 10, 15, block[SCHEDULE[at + 8]], block[SCHEDULE[at + 9]]);
      mix(1, 6, 11, 12, block[SCHEDULE[at + 10]], block[SCHEDULE[at + 11]]);
      mix(2, 7, 8, 13, block[SCHEDULE[at + 12]], block[SCHEDULE[at + 13]]);
      mix(3, 4, 9, 14, block[SCHEDULE[at + 14]], block[SCHEDULE[at + 15]]);
    }
    for (let i = 0; i < 8; i++) state[i] ^= work[i] ^ work[i + 8];
  }
}

/** The function G, on one word from each row of the 4 by 4 state. */
function mix(aAt: number, bAt: number, cAt: number, dAt: number, first: number, second: number): void {
  let a = (work[aAt] + work[bAt] + first) | 0;
  let d = rotateRight(work[dAt] ^ a, 16);
  let c = (work[cAt] + d) | 0;
  const b = rotateRight(work[bAt] ^ c, 12);
  a = (a + b + second) | 0;
  d = rotateRight(d ^ a, 8);
  c = (c + d) | 0;
  work[aAt] = a;
  work[bAt] = rotateRight(b ^ c, 7);
  work[cAt] = c;
  work[dAt] = d;
}

function rotateRight(word: number, count: number): number {
  return (word >>> count) | (word << (32 - count));
}
