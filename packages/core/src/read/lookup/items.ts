import type { Item } from "../../plugin/plugin.ts";
import { admit } from "../admit-entry.ts";
import type { Listing } from "../listing.ts";
import type { Opening } from "../opening.ts";
import { Replay } from "./replay.ts";
import { SolidCache } from "./solid-cache.ts";

/** An archive's items by their place, counted from 1. Each content can be read at any time, and any number of times. */
export class Items {
  readonly #opening: Opening;
  readonly #kept: (Item | NonNullable<Item["recall"]>)[] = [];
  readonly #replay?: Replay;
  #solid?: SolidCache;

  constructor(opening: Opening, listing: Listing) {
    this.#opening = opening;
    if (opening.format.randomAccess) return;
    this.#replay = new Replay(listing);
    opening.operation.defer(() => this.#replay?.close());
  }

  get count(): number {
    return this.#kept.length;
  }

  /** Returns its place. */
  add(item: Item): number {
    const ordinal = this.#kept.length + 1;
    this.#admit(item, ordinal);
    return this.#kept.push(item.recall ?? this.#keep(item, ordinal));
  }

  at(ordinal: number): Item {
    const kept = this.#kept[ordinal - 1];
    return typeof kept === "function" ? this.#admit(kept(ordinal), ordinal) : kept;
  }

  /** Quicker than `at`. */
  isSymlink(ordinal: number): boolean {
    const kept = this.#kept[ordinal - 1];
    return typeof kept !== "function" && kept.entry.type === "symlink";
  }

  #admit(item: Item, ordinal: number): Item {
    admit(item.entry, ordinal, this.#opening.context.limits);
    return item;
  }

  #keep(listed: Item, ordinal: number): Item {
    if (!listed.content || listed.error) return { entry: listed.entry, error: listed.error };
    const item = this.#replay?.adopt(listed, ordinal) ?? listed;
    if (!item.solid) return item;
    this.#solid ??= new SolidCache(this.#opening.operation, this.#opening.platform?.createScratchFile);
    return this.#solid.adopt(item, item.solid);
  }
}
