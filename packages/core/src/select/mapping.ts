import { type MaybePromise, type Steps, wait } from "../base/driver.ts";
import { ArchiveError, ioError } from "../base/errors.ts";
import { type Entry, tidyPath, trimTrailingSlashes, truePath } from "../entry/entry.ts";
import { type MappedEntry, withChoices, withoutOwners } from "../entry/reproducible.ts";

type MapEntry = (entry: Entry) => MaybePromise<Entry | boolean | void>;

/** What a caller's function gets, and may change or keep. */
export function copyOfFields(entry: Entry): Entry {
  const { content, chosen, ...copy } = entry as MappedEntry & { content?: unknown };
  return copy;
}

/** Runs the caller's `map`, and makes hard links follow what it renames. */
export class Mapper {
  readonly #map: MapEntry;
  readonly #isReproducible: boolean;
  readonly #renamed = new Map<string, string>();

  constructor(map: MapEntry, isReproducible: boolean) {
    this.#isReproducible = isReproducible;
    this.#map = map;
  }

  /** The name that the latest entry with this path was given. */
  nameOf(path: string | undefined): string | undefined {
    return this.#renamed.get(tidyPath(path ?? "")) ?? path;
  }

  /** Undefined leaves the entry out. */
  *apply(entry: Entry): Steps<Entry | undefined> {
    const map = this.#map;
    const copy = copyOfFields(this.#isReproducible ? withoutOwners(entry) : entry);
    let result: Entry | boolean | void;
    try {
      result = yield* wait(map(copy));
    } catch (error) {
      throw ioError("map the entry", error, entry.path);
    }
    if (result === false) return undefined;
    // `null` means "drop it" to some libraries and "keep it" to others, so it is refused.
    const chosen = result === true || result === undefined ? copy : result;
    if (typeof chosen?.path !== "string" || "content" in chosen) {
      const message = "map must return an entry with a path and no content, false or nothing";
      throw new ArchiveError("usage", message, { entry: entry.path });
    }
    // The content is the origin's, so what describes it cannot change.
    const { type, linkTarget, size, sparse } = entry;
    const mapped = Object.assign({ type, linkTarget }, chosen, {
      size,
      sparse,
      path: trimTrailingSlashes(chosen.path),
    });
    if (type === "hardlink" && mapped.linkTarget === linkTarget) mapped.linkTarget = this.nameOf(linkTarget);
    if (mapped.path === entry.path) this.#renamed.delete(tidyPath(entry.path));
    else this.#renamed.set(tidyPath(truePath(entry)), mapped.path);
    return this.#isReproducible ? withChoices(mapped, entry) : mapped;
  }
}
