import { isPromise, type MaybePromise, type Steps, wait } from "../base/driver.ts";
import { ArchiveError, ioError } from "../base/errors.ts";

// Work on the thread pool gets its next job only between turns, so long ones would leave it idle.
const LONGEST_TURN_MS = 2;

/** When the event loop was last seen to turn. All calls share the one loop. Naming `performance` would slow the start-up. */
let turnStart = 0;

/** Work on buffered bytes and synchronous files never reaches the event loop by itself, so this gives it a turn. */
export function pace(): Promise<void> | undefined {
  if (Math.abs(Date.now() - turnStart) < LONGEST_TURN_MS) return undefined;
  return new Promise<void>(onNextTurn).then(() => {
    turnStart = Date.now();
  });
}

/** How a call runs and ends: it gives the event loop its turns, heeds an abort, and releases what it holds. */
export class Lifetime {
  readonly #signal?: AbortSignal;
  readonly #cleanups = new Set<() => MaybePromise<unknown>>();
  readonly #waiting = new Set<(reason: unknown) => void>();
  #interruption?: { reason: unknown };
  #released?: Promise<void>;

  constructor(signal: AbortSignal | undefined) {
    signal?.throwIfAborted();
    this.#signal = signal;
  }

  throwIfAborted(): void {
    if (this.#signal?.aborted) throw this.#signal.reason;
  }

  /** Gives the event loop a turn if one is due, and throws after an abort. */
  pace(): Promise<void> | undefined {
    this.throwIfAborted();
    return pace()?.then(() => this.throwIfAborted());
  }

  /** Waits for something outside our control, which neither an abort nor closing must have to wait for. */
  interruptible<T>(pending: MaybePromise<T>): MaybePromise<T> {
    if (!isPromise(pending)) return pending;
    return new Promise((resolve, reject) => {
      if (this.#interruption) reject(this.#interruption.reason);
      this.#waiting.add(reject);
      Promise.resolve(pending)
        .then(resolve, reject)
        .finally(() => this.#waiting.delete(reject));
    });
  }

  /** Rejects every wait, now and later. */
  interrupt(reason: unknown): void {
    this.#interruption ??= { reason };
    for (const reject of this.#waiting) reject(this.#interruption.reason);
  }

  /** Calls a caller's code or a file's. `action` completes "cannot ...", should that fail. */
  *attempt<T>(action: string, call: () => MaybePromise<T>): Steps<T> {
    try {
      return yield* wait(this.interruptible(call()));
    } catch (error) {
      throw this.isAbort(error) ? error : ioError(action, error);
    }
  }

  /** Whether `error` is an abort or an interruption, which passes through unwrapped. */
  isAbort(error: unknown): boolean {
    const signal = this.#signal;
    return (
      (signal?.aborted === true && error === signal.reason) ||
      (this.#interruption !== undefined && error === this.#interruption.reason)
    );
  }

  /** Runs `cleanup` on `release`. The result cancels that. */
  defer(cleanup: () => MaybePromise<unknown>): () => void {
    this.#cleanups.add(cleanup);
    return () => this.#cleanups.delete(cleanup);
  }

  /** Until `release`, an abort interrupts every wait, and calls `listener` in case no call is pending to notice it. */
  watchSignal(listener?: () => void): void {
    const signal = this.#signal;
    const onAbort = (): void => {
      this.interrupt(signal?.reason);
      listener?.();
    };
    signal?.addEventListener("abort", onAbort);
    this.defer(() => signal?.removeEventListener("abort", onAbort));
  }

  /** Runs each clean-up once, oldest first, so that an input is closed before the decoders that wait on it. */
  release(): Promise<void> {
    this.#released ??= (async () => {
      if (this.#waiting.size > 0) this.interrupt(new ArchiveError("state", "the archive was closed during a read"));
      const outcomes = await Promise.allSettled([...this.#cleanups].map(async (cleanup) => cleanup()));
      for (const outcome of outcomes) {
        if (outcome.status === "rejected") throw outcome.reason;
      }
    })();
    return this.#released;
  }

  /** Releases everything after `error`, which matters more than any failure to clean up, and throws it. */
  async fail(error: unknown): Promise<never> {
    await this.release().catch(() => {});
    throw error;
  }
}

/** A browser has no `setImmediate`, and delays a timer by 4 ms, or by a second in a hidden tab. */
function onNextTurn(resume: () => void): void {
  if (typeof setImmediate === "function") return void setImmediate(resume);
  if (typeof MessageChannel !== "function") return void setTimeout(resume);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => {
    port1.close();
    resume();
  };
  port2.postMessage(0);
}
