import type { Series } from "../base/driver.ts";
import { tidyPath } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import type { Item } from "../plugin/plugin.ts";
import type { Source } from "../stream/source.ts";
import { admit } from "./admit-entry.ts";
import { openListing } from "./listing.ts";
import type { Opening } from "./opening.ts";
import { ReadMember } from "./read-member.ts";

/** Finds entries out of turn, as extraction would leave them: a later one wins, and a hard link is its target. */
export class Lookup {
  readonly #opening: Opening;
  readonly #byPath = new Map<string, Item>();
  /** By each link's place in the archive, as a later entry may take its name. */
  readonly #linkTargets = new Map<number, Item>();
  #byNormalForm?: Map<string, Item>;

  private constructor(opening: Opening) {
    this.#opening = opening;
  }

  /** Lists `decoded`, which is the opening's bytes from their start. It is spooled unless it can seek. */
  static async build(opening: Opening, decoded: Source): Promise<Lookup> {
    const lookup = new Lookup(opening);
    const { context } = opening;
    const { items } = await openListing(opening, decoded);
    let count = 0;
    for await (const item of items()) {
      const ordinal = ++count;
      admit(item.entry, ordinal, context.limits);
      if (item.content && !opening.format.randomAccess) {
        item.content = () => readAgain(items(), ordinal);
        item.packed = undefined;
      }
      lookup.#add(item, ordinal);
      await context.pace();
    }
    return lookup;
  }

  find(path: string): Member | undefined {
    const key = tidyPath(path);
    // macOS stores accents as separate characters, which nobody types.
    if (!this.#byPath.has(key)) {
      this.#byNormalForm ??= new Map([...this.#byPath].map(([name, item]) => [name.normalize(), item]));
    }
    const item = this.#byPath.get(key) ?? this.#byNormalForm?.get(key.normalize());
    return item && new ReadMember(item, this.#opening.operation, true);
  }

  /** What the hard link that is the `ordinal`th entry stands for. */
  targetOf(ordinal: number): Member | undefined {
    const item = this.#linkTargets.get(ordinal);
    return item && new ReadMember(item, this.#opening.operation);
  }

  #add(item: Item, ordinal: number): void {
    const { type, path, rawPath, linkTarget = "" } = item.entry;
    const target = type === "hardlink" ? this.#byPath.get(tidyPath(linkTarget)) : undefined;
    const found = target ? { ...target, entry: { ...target.entry, path, rawPath } } : item;
    if (target) this.#linkTargets.set(ordinal, found);
    this.#byPath.set(tidyPath(path), found);
  }
}

async function* readAgain(items: Series<Item>, ordinal: number): AsyncGenerator<Uint8Array> {
  let count = 0;
  for await (const item of items) if (++count === ordinal) return yield* item.content?.() ?? [];
}
