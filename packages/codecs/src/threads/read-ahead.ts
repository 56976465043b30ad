import type { MaybePromise } from "@raft-archive/core";

/** Work that has been started. */
export interface Step<Result> {
  /** The bytes that it may hold until its result is taken. */
  size: number;
  result: MaybePromise<Result>;
}

// So that steps of no size do not pile up without end.
const STEP_OVERHEAD = 4096;

/**
 * Yields the results of `steps` in order, and starts further ones for as long as those waiting hold less than `lead`
 * bytes. A failure to start one takes its place in the order. No result waits for a later step's input.
 */
export async function* readAhead<Result>(
  steps: AsyncIterator<Step<Result>>,
  lead: () => number,
): AsyncGenerator<Result> {
  const waiting: Step<Result>[] = [];
  let held = 0;
  let ended = false;
  let starting: Promise<void> | undefined;

  function add(step: Step<Result>): void {
    // It is awaited in its turn, or never.
    if (step.result instanceof Promise) step.result.catch(() => {});
    waiting.push(step);
    held += step.size + STEP_OVERHEAD;
  }

  async function startNext(): Promise<void> {
    try {
      const { done, value } = await steps.next();
      if (done) ended = true;
      else add(value);
    } catch (error) {
      ended = true;
      add({ size: 0, result: Promise.reject(error) });
    }
    starting = undefined;
    keepAhead();
  }

  function keepAhead(): void {
    if (!ended && held < lead()) starting ??= startNext();
  }

  try {
    while (waiting.length > 0 || !ended) {
      if (waiting.length === 0) {
        starting ??= startNext();
        await starting;
        continue;
      }
      const result = await waiting[0].result;
      held -= waiting.splice(0, 1)[0].size + STEP_OVERHEAD;
      keepAhead();
      yield result;
    }
  } finally {
    ended = true;
  }
}
