import { BLOCK_SIZE, Blake2sNode, DIGEST_SIZE, LEAF_COUNT } from "./tree-node.ts";

const STRIPE_SIZE = LEAF_COUNT * BLOCK_SIZE;

/** BLAKE2sp, unkeyed: blocks are dealt in turn to eight BLAKE2s leaves, and a root hashes their digests. */
export class Blake2sp {
  readonly #leaves = Array.from({ length: LEAF_COUNT }, (_, index) => new Blake2sNode(0, index));
  #position = 0;

  update(bytes: Uint8Array): this {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < bytes.length; ) {
      const count = Math.min(BLOCK_SIZE - (this.#position % BLOCK_SIZE), bytes.length - at);
      this.#leaves[(this.#position / BLOCK_SIZE) | 0].add(view, at, count);
      this.#position = (this.#position + count) % STRIPE_SIZE;
      at += count;
    }
    return this;
  }

  digest(): Uint8Array {
    const root = new Blake2sNode(1, 0);
    for (const [index, leaf] of this.#leaves.entries()) {
      root.add(leaf.finish(index === LEAF_COUNT - 1), 0, DIGEST_SIZE);
    }
    return new Uint8Array(root.finish(true).buffer);
  }
}
