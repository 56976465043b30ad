import type { MaybePromise } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import { checkLimit, type Limits, resolveLimits } from "../base/limits.ts";
import type { CommonOptions, Progress } from "../base/options.ts";
import { Spool } from "../stream/spool.ts";
import type { Context } from "./plugin.ts";
import type { Platform } from "./registry.ts";

// Work on the thread pool gets its next job only between turns, so long ones would leave it idle.
const LONGEST_TURN_MS = 2;

/** What one reader or writer keeps track of: aborts, limits, warnings, progress and things to release. */
export class Operation {
  readonly limits: Limits;
  readonly progress: Progress = { entries: 0, path: "", bytes: 0, inputBytes: 0 };
  /** Kept because this limit, unlike the others, concerns the whole input and not one entry. */
  expansionFailure: unknown;

  readonly #options: CommonOptions;
  readonly #platform?: Platform;
  readonly #warned = new Set<string>();
  readonly #cleanups = new Set<() => MaybePromise<unknown>>();
  readonly #waiting = new Set<(reason: unknown) => void>();
  #interruption?: { reason: unknown };
  #turnStart = performance.now();
  #released?: Promise<void>;

  constructor(options: CommonOptions, platform?: Platform) {
    options.signal?.throwIfAborted();
    if (options.threads !== undefined && !(Number.isInteger(options.threads) && options.threads > 0)) {
      throw new ArchiveError("usage", "the number of threads must be a whole number, 1 or more");
    }
    this.limits = resolveLimits(options.limits);
    this.#options = options;
    this.#platform = platform;
  }

  contextFor(name: string | undefined): Context {
    return {
      name,
      limits: this.limits,
      warn: (code, message, entry) => this.warn(code, message, entry),
      warnOnce: (code, message, entry) => this.warnOnce(code, message, entry),
      pace: () => this.pace(),
      createSpool: () => this.createSpool(),
    };
  }

  warn(code: string, message: string, entry?: string): void {
    this.#options.onWarning?.({ code, message, entry });
  }

  warnOnce(code: string, message: string, entry?: string): void {
    if (this.#warned.has(code)) return;
    this.#warned.add(code);
    this.warn(code, message, entry);
  }

  beginEntry(path: string): void {
    this.progress.entries++;
    this.progress.path = path;
    this.advance(0);
  }

  advance(bytes: number): void {
    this.progress.bytes += bytes;
    this.#options.onProgress?.({ ...this.progress });
  }

  /** Refuses `outputBytes` if they are out of all proportion to the input. */
  checkExpansion(outputBytes: number): void {
    if (outputBytes <= this.limits.expansionFloor) return;
    const { inputSize = 0, inputBytes } = this.progress;
    try {
      checkLimit(this.limits, "expansion", outputBytes / Math.max(inputSize, inputBytes));
    } catch (error) {
      this.expansionFailure = error;
      throw error;
    }
  }

  /** Work on buffered bytes and synchronous files never reaches the event loop by itself, so this gives it a turn. */
  pace(): MaybePromise<void> {
    this.#options.signal?.throwIfAborted();
    if (performance.now() - this.#turnStart > LONGEST_TURN_MS) return this.#yieldTurn();
  }

  /** Waits for something outside our control, which neither an abort nor closing must have to wait for. */
  interruptible<T>(pending: MaybePromise<T>): MaybePromise<T> {
    if (!(pending instanceof Promise)) return pending;
    return new Promise((resolve, reject) => {
      if (this.#interruption) reject(this.#interruption.reason);
      this.#waiting.add(reject);
      pending.then(resolve, reject).finally(() => this.#waiting.delete(reject));
    });
  }

  /** Rejects every wait, now and later. */
  interrupt(reason: unknown): void {
    this.#interruption ??= { reason };
    for (const reject of this.#waiting) reject(this.#interruption.reason);
  }

  /** Whether `error` is an abort or an interruption, which passes through unwrapped. */
  isAbort(error: unknown): boolean {
    const { signal } = this.#options;
    return (
      (signal?.aborted === true && error === signal.reason) ||
      (this.#interruption !== undefined && error === this.#interruption.reason)
    );
  }

  createSpool(): Spool {
    const platform = this.#platform;
    const release = (): void => spool.release();
    const spool = new Spool(platform && (() => platform.createScratchFile()), () => this.#cleanups.delete(release));
    this.defer(release);
    return spool;
  }

  /** Runs `cleanup` on `release`. */
  defer(cleanup: () => MaybePromise<unknown>): void {
    this.#cleanups.add(cleanup);
  }

  /** Until `release`, an abort interrupts every wait, and calls `listener` in case no call is pending to notice it. */
  watchSignal(listener?: () => void): void {
    const { signal } = this.#options;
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

  async #yieldTurn(): Promise<void> {
    await new Promise((resolve) => (globalThis.setImmediate ?? setTimeout)(resolve));
    this.#turnStart = performance.now();
    this.#options.signal?.throwIfAborted();
  }
}
