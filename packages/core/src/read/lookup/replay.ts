import type { Chunks } from "../../base/bytes.ts";
import { leave, type Puller, pullerOf } from "../../base/driver.ts";
import { ArchiveError } from "../../base/errors.ts";
import type { Item } from "../../plugin/plugin.ts";
import type { Listing } from "../listing.ts";

/** A reading of the archive that stands at its `ordinal`th item. */
interface Pass {
  items: Puller<Item>;
  ordinal: number;
}

/** Reaches the contents of a format that gives them only in their turn, by reading it again. In order, that is once. */
export class Replay {
  readonly #listing: Listing;
  #parked?: Pass;
  #isClosed = false;

  constructor(listing: Listing) {
    this.#listing = listing;
  }

  /** The `ordinal`th item, with a content that works at any time. */
  adopt({ entry, error, solid }: Item, ordinal: number): Item {
    return { entry, error, solid: solid ?? this, content: (): Chunks => this.#read(ordinal) };
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.#park(undefined);
  }

  async *#read(ordinal: number): AsyncGenerator<Uint8Array> {
    const resumes = this.#parked !== undefined && this.#parked.ordinal < ordinal;
    const pass = resumes ? (this.#parked as Pass) : { items: pullerOf(this.#listing.items()), ordinal: 0 };
    if (resumes) this.#parked = undefined;
    let item: Item | undefined;
    try {
      while (!item) {
        const next = await pass.items.next();
        if (next.done) throw new ArchiveError("io", "the input has changed since it was listed");
        if (++pass.ordinal === ordinal) item = next.value;
      }
      yield* item.content?.() ?? [];
    } finally {
      await (item && !this.#isClosed ? this.#park(pass) : leave(pass.items));
    }
  }

  #park(pass: Pass | undefined): Promise<void> {
    const displaced = this.#parked;
    this.#parked = pass;
    return leave(displaced?.items);
  }
}
