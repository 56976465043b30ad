import type { Limits, MaybePromise } from "@raft-archive/core";
import { type Puller, pullerOf, run, type Series, type Steps, wait } from "@raft-archive/core/contract";
import { coreCount } from "@raft-archive/threads";

/** Work that has been started. */
export interface Step<Result> {
  /** The bytes that it may hold until its result has been used. */
  size: number;
  result: MaybePromise<Result>;
  /** Called once the result has expired, so that its buffers can serve again. */
  release?(result: Result): void;
}

export interface Plan {
  limits?: Limits;
  /** How many bytes would best be under way now. With 0, a step is started only when its result is asked for. */
  lead(): number;
  /** Stops the work that is under way. */
  cancel?(): void;
}

const FOR_THE_PROCESS = 256 * 1024 * 1024;
// So that steps of no size do not pile up without end.
const STEP_OVERHEAD = 4096;

/** One that has asked for no room for this long is waiting for its consumer, or has been abandoned. */
const IDLE_AFTER_MS = 1000;

/** What one scheduler takes of the process. It leads to no buffer, so that an abandoned reader's can be collected. */
interface Claim {
  held: number;
  askedAt: number;
}

const claims = new Set<Claim>();

/** The one scheduler of work that runs ahead of its consumer: results come in order, and memory is bounded. */
export class Lookahead<Result> {
  readonly #plan: Plan;
  readonly #waiting: Step<Result>[] = [];
  readonly #claim: Claim = { held: 0, askedAt: 0 };
  #starting?: Promise<void>;
  #hasEnded = false;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** The most that it may hold: an equal part, or what the others leave. */
  get share(): number {
    const others = this.#others();
    const left = others.reduce((rest, { held }) => rest - held, FOR_THE_PROCESS);
    const most = (this.#plan.limits?.decoderMemory ?? Infinity) / 2;
    return Math.min(Math.max(FOR_THE_PROCESS / (others.length + 1), left), most);
  }

  get hasRoom(): boolean {
    const lead = this.#hasEnded ? 0 : this.#plan.lead();
    if (lead === 0) return false;
    const now = Date.now();
    this.#claim.askedAt = now;
    claims.add(this.#claim);
    // They share the same cores, so together they would gain nothing from more memory.
    const busy = 1 + this.#others().filter(({ askedAt }) => now - askedAt < IDLE_AFTER_MS).length;
    return this.#claim.held < Math.min(lead * Math.min(coreCount() / busy, 1), this.share);
  }

  add(step: Step<Result>): void {
    // It is awaited in its turn, or never.
    if (step.result instanceof Promise) step.result.catch(() => {});
    this.#waiting.push(step);
    this.#claim.held += step.size + STEP_OVERHEAD;
  }

  /** The oldest step, which is no longer counted. */
  take(): Step<Result> | undefined {
    const step = this.#waiting.shift();
    if (step) this.#claim.held -= step.size + STEP_OVERHEAD;
    return step;
  }

  /**
   * Yields the results of `steps`, starts further ones while there is room, and closes at the end. A failure to start
   * one takes its place in the order. No result waits for a later step's input.
   */
  *results(steps: Series<Step<Result>>): Steps<void, Result> {
    const puller = pullerOf(steps);
    try {
      while (this.#waiting.length > 0 || !this.#hasEnded) {
        const step = this.#waiting.at(0);
        if (step) {
          this.#keepAhead(puller);
          const result = yield* wait(step.result);
          yield result;
          this.take();
          step.release?.(result);
        } else yield this.#starting ?? this.#start(puller);
      }
    } finally {
      this.close();
      // The source is then the caller's again.
      yield this.#starting;
    }
  }

  close(): void {
    this.#hasEnded = true;
    claims.delete(this.#claim);
    this.#plan.cancel?.();
  }

  #others(): Claim[] {
    return [...claims].filter((claim) => claim !== this.#claim);
  }

  #keepAhead(puller: Puller<Step<Result>>): void {
    while (!this.#starting && this.hasRoom) this.#start(puller);
  }

  #start(puller: Puller<Step<Result>>): Promise<void> | undefined {
    this.#starting = run(this.#addNext(puller))?.then(() => {
      this.#starting = undefined;
      this.#keepAhead(puller);
    });
    return this.#starting;
  }

  *#addNext(puller: Puller<Step<Result>>): Steps<undefined> {
    try {
      const next = yield* wait(puller.next());
      if (next.done) this.#hasEnded = true;
      else this.add(next.value);
    } catch (error) {
      this.#hasEnded = true;
      this.add({ size: 0, result: Promise.reject(error) });
    }
  }
}
