import type { Limits } from "@raft-archive/core";

const FOR_THE_PROCESS = 256 * 1024 * 1024;

/** They share the same cores, so more of them would gain nothing from more memory. */
let streamsAhead = 0;

/** How much output a stream may have decoded in advance. */
export class Allowance {
  readonly #limits: Limits;
  #isClaimed = false;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Nothing until it is claimed. */
  get size(): number {
    return this.#isClaimed ? Math.min(FOR_THE_PROCESS / streamsAhead, this.#limits.decoderMemory / 2) : 0;
  }

  claim(): void {
    if (!this.#isClaimed) streamsAhead++;
    this.#isClaimed = true;
  }

  release(): void {
    if (this.#isClaimed) streamsAhead--;
    this.#isClaimed = false;
  }
}
