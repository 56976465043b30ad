import type { Deflated } from "@raft-archive/codecs/compressors/deflate";
import type { MaybePromise } from "@raft-archive/core";

const BATCH_SIZE = 512 * 1024;
const BATCH_MEMBERS = 512;

/** Small files that are deflated in one trip to another thread, as a trip costs more than one of them does. */
export class Batch {
  readonly #deflate: (contents: Uint8Array[]) => Promise<Deflated[]>;
  readonly #contents: Uint8Array[] = [];
  #size = 0;
  /** The results, in the order of `add`, once it has been sent. */
  #sent?: MaybePromise<Deflated[]>;

  constructor(deflate: (contents: Uint8Array[]) => Promise<Deflated[]>) {
    this.#deflate = deflate;
  }

  get isOpen(): boolean {
    return this.#sent === undefined;
  }

  /** Returns the place of the content's result. */
  add(content: Uint8Array): number {
    const count = this.#contents.push(content);
    this.#size += content.length;
    if (this.#size >= BATCH_SIZE || count === BATCH_MEMBERS) void this.send();
    return count - 1;
  }

  send(): MaybePromise<Deflated[]> {
    if (this.#sent) return this.#sent;
    this.#sent = this.#deflate(this.#contents).then((results) => {
      this.#sent = results;
      return results;
    });
    // It is awaited in its turn; an earlier failure must not leave it unhandled.
    this.#sent.catch(() => {});
    return this.#sent;
  }
}
