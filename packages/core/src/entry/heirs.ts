import { type Entry, tidyPath, truePath } from "./entry.ts";

/** When a file is gone, the first hard link to it gets the content, and the later ones link to that heir. */
export class Heirs {
  readonly #byTarget = new Map<string, string>();
  readonly #targetOf = new Map<string, string>();

  /** The name under which the heir of `target` was passed on. */
  of(target: string): string | undefined {
    return this.#byTarget.get(target);
  }

  add(target: string, heir: Entry): void {
    this.#byTarget.set(target, truePath(heir));
    this.#targetOf.set(tidyPath(truePath(heir)), target);
  }

  /** An entry that takes a target's path, or an heir's name, is another file. */
  noteNext(asRead: Entry, selected: Entry | undefined): void {
    if (this.#byTarget.size === 0) return;
    this.#byTarget.delete(tidyPath(asRead.path));
    const displaced = selected && this.#targetOf.get(tidyPath(truePath(selected)));
    if (displaced !== undefined) this.#byTarget.delete(displaced);
  }
}
