import type { ArchiveError } from "@raft-archive/core";

export interface FailureOptions {
  /**
   * Receives each entry that fails; the others carry on either way.
   * Without it, the call finishes what it can and then rejects with the first failure.
   */
  onError?: (error: ArchiveError) => void;
}

/** Makes sure that no failed entry goes unnoticed. */
export class Failures {
  count = 0;

  readonly #onError: FailureOptions["onError"];
  #first?: ArchiveError;

  constructor({ onError }: FailureOptions) {
    this.#onError = onError;
  }

  readonly add = (error: ArchiveError): void => {
    this.count++;
    this.#first ??= error;
    this.#onError?.(error);
  };

  throwIfUnheard(): void {
    if (!this.#first || this.#onError) return;
    if (this.count > 1) this.#first.message += ` (the first of ${this.count} entries that failed)`;
    throw this.#first;
  }
}
