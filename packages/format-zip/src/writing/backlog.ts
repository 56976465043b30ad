import type { MaybePromise } from "@raft-archive/core";

const MOST_STEPS = 2048;
/** With a slow producer, what is ready should reach the output and not wait for the backlog to fill. */
const LONGEST_WAIT_MS = 100;

interface Step {
  size: number;
  since: number;
  run(): MaybePromise<void>;
}

/** Steps that write, kept in order while the compression that they wait for goes on in parallel. */
export class Backlog {
  readonly #steps: Step[] = [];
  readonly #capacity: number;
  #size = 0;

  /** `capacity` is how many bytes of content may wait. */
  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  /** For a step that has nothing of its own to wait for. */
  addReady(size: number, run: Step["run"]): MaybePromise<void> {
    return this.#steps.length === 0 ? run() : this.add(size, run);
  }

  /** Runs the oldest steps until the rest fit, which is what holds a fast producer to the output's pace. */
  add(size: number, run: Step["run"]): MaybePromise<void> {
    this.#steps.push({ size, since: performance.now(), run });
    this.#size += size;
    return this.makeRoom(0);
  }

  /** Makes room for `size` bytes that wait elsewhere. */
  makeRoom(size: number): MaybePromise<void> {
    const steps = this.#steps;
    if (steps.length === 0) return;
    const overdue = performance.now() - LONGEST_WAIT_MS;
    while (
      steps.length > 0 &&
      (this.#size + size > this.#capacity || steps.length > MOST_STEPS || steps[0].since < overdue)
    ) {
      const step = steps.shift() as Step;
      this.#size -= step.size;
      const running = step.run();
      if (running) return this.#resume(running, size);
    }
  }

  drain(): MaybePromise<void> {
    return this.makeRoom(Infinity);
  }

  async #resume(running: Promise<void>, size: number): Promise<void> {
    await running;
    return this.makeRoom(size);
  }
}
