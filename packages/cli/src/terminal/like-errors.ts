import type { ArchiveError } from "@raft-archive/all";

const MOST_SHOWN = 5;
const NAMES = /".*"/s;
const NUMBERS = /\b(?:0x)?(?=[a-f]*\d)[\da-f]+\b/g;

/** Counts errors that differ only in their names and numbers, so that a few can stand for thousands. */
export class LikeErrors {
  readonly #kinds = new Map<string, { count: number; message: string }>();

  /** True if the error is among the first of its kind. */
  admit({ code, message }: ArchiveError): boolean {
    const nameless = message.replace(NAMES, '"…"');
    const general = nameless.replace(NUMBERS, "…");
    const kind = this.#kinds.get(code + general) ?? { count: 0, message: nameless };
    this.#kinds.set(code + general, kind);
    if (kind.message !== nameless) kind.message = general;
    return ++kind.count <= MOST_SHOWN;
  }

  /** For each kind, how many were not admitted. It then begins afresh. */
  takeRest(): { count: number; message: string }[] {
    const rest = [...this.#kinds.values()].map(({ count, message }) => ({ count: count - MOST_SHOWN, message }));
    this.#kinds.clear();
    return rest.filter(({ count }) => count > 0);
  }
}
