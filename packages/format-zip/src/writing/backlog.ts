import type { MaybePromise } from "@raft-archive/core";
import { run, type Steps } from "@raft-archive/core/contract";

const MOST_STEPS = 2048;
/** With a slow producer, what is ready should reach the output and not wait for the backlog to fill. */
const LONGEST_WAIT_MS = 100;

interface Step {
  size: number;
  since: number;
  write(): MaybePromise<void>;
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
  addReady(size: number, write: Step["write"]): MaybePromise<void> {
    return this.#steps.length === 0 ? write() : this.add(size, write);
  }

  /** Runs the oldest steps until the rest fit, which is what holds a fast producer to the output's pace. */
  add(size: number, write: Step["write"]): MaybePromise<void> {
    this.#steps.push({ size, since: performance.now(), write });
    this.#size += size;
    return this.makeRoom(0);
  }

  /** Makes room for `size` bytes that wait elsewhere. */
  makeRoom(size: number): MaybePromise<void> {
    return run(this.#writeOldest(size));
  }

  drain(): MaybePromise<void> {
    return this.#steps.length > 0 ? this.makeRoom(Infinity) : undefined;
  }

  *#writeOldest(room: number): Steps {
    const steps = this.#steps;
    const overdue = steps.length > 0 ? performance.now() - LONGEST_WAIT_MS : 0;
    while (
      steps.length > 0 &&
      (this.#size + room > this.#capacity || steps.length > MOST_STEPS || steps[0].since < overdue)
    ) {
      const step = steps.shift() as Step;
      this.#size -= step.size;
      yield step.write();
    }
  }
}
