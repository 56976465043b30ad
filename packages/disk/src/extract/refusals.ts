import { ArchiveError } from "@raft-archive/core";
import { ioError, type LossCounter, type Operation } from "@raft-archive/core/internal";
import type { RestoreOptions } from "./attributes.ts";
import type { Setting } from "./put-file.ts";

type Kind = Setting | "hardlink";

/** Each completes "cannot ...", around a number of entries. */
const ACTIONS: Readonly<Record<Kind, (entries: string) => string>> = {
  ownerIds: (entries) => `set the owner of ${entries}`,
  xattrs: (entries) => `set the extended attributes of ${entries}`,
  mode: (entries) => `set the mode of ${entries}`,
  mtime: (entries) => `set the time of ${entries}`,
  hardlink: (entries) => `make hard links, so ${entries} got a copy of the content`,
};

const CODES: Readonly<Record<Kind, string>> = {
  ownerIds: "owner-not-set",
  xattrs: "xattrs-not-set",
  mode: "mode-not-set",
  mtime: "time-not-set",
  hardlink: "hard-link-copied",
};

/** What the disk would not do, though every content is there. A disk that refuses once refuses thousands of times. */
export class Refusals {
  readonly #losses: LossCounter;
  readonly #kinds = new Map<Kind, { count: number; first: unknown }>();

  constructor(losses: LossCounter) {
    this.#losses = losses;
  }

  readonly add = (kind: Kind, error: unknown): void => {
    const known = this.#kinds.get(kind) ?? { count: 0, first: error };
    known.count++;
    this.#kinds.set(kind, known);
    this.#losses.count(kind);
  };

  /** Whether the disk refuses something that is set on every file. */
  get areRoutine(): boolean {
    return this.#kinds.has("mtime") || this.#kinds.has("mode") || this.#kinds.has("ownerIds");
  }

  /** One line for each kind. Only owners and exact modes are asked for so firmly that their lack is a failure. */
  report({ exactModes }: RestoreOptions, operation: Operation, onError: (error: ArchiveError) => void): void {
    for (const [kind, { count, first }] of this.#kinds) {
      const error = ioError(ACTIONS[kind](count === 1 ? "1 entry" : `${count} entries`), first);
      if (kind === "ownerIds" || (kind === "mode" && exactModes)) {
        onError(new ArchiveError("io", `${error.message}; the content is complete`, { cause: first }));
      } else {
        const mend = kind === "mtime" ? "; --no-times (times: false) does not try" : "";
        operation.warn(CODES[kind], error.message + mend);
      }
    }
  }
}
