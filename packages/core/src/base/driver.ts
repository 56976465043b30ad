// Runs generators that wait only when they must. Nothing else knows whether an answer came at once or as a promise.
// Where entries pass, declare a generator once: V8 gives each new generator function a prototype of its own.

/** A value that may have to be awaited. */
export type MaybePromise<T> = T | Promise<T>;

/** Work as a plain generator. It yields its items, if it has any, and whatever it may have to wait for. */
export type Steps<Result = void, Item = never> = Generator<Item | Promise<unknown> | void, Result, unknown>;

/** Items that come at once, or as they arrive. */
export type Series<Item> = Iterable<Item> | AsyncIterable<Item>;

/** Either kind of iterator. */
export interface Puller<Item> {
  next(): MaybePromise<IteratorResult<Item, unknown>>;
  return?(): MaybePromise<unknown>;
}

/** By shape, since a caller's promise may be of another library or realm. */
export function isPromise<T>(value: MaybePromise<T>): value is Promise<T> {
  return typeof value === "object" && typeof (value as Promise<T> | null)?.then === "function";
}

/** The same for an iterator's answer. A look at `done` is quicker, as it meets few shapes. */
function isPending<Item>(next: MaybePromise<IteratorResult<Item>>): next is Promise<IteratorResult<Item>> {
  return (next as IteratorResult<Item>).done === undefined && isPromise(next);
}

/** A generator that has returned already, at a fraction of a real one's cost. */
class Ready<T> {
  readonly done = true;
  readonly value: T;

  constructor(value: T) {
    this.value = value;
  }

  next(): this {
    return this;
  }

  [Symbol.iterator](): this {
    return this;
  }
}

function* waitFor<T>(promise: Promise<T>): Steps<T> {
  return (yield promise) as T;
}

/** `yield* wait(value)` is the `await` of steps. Where no value is wanted, a plain `yield` does. */
export function wait<T>(value: MaybePromise<T>): Steps<T> {
  return isPromise(value) ? waitFor(value) : (new Ready(value) as unknown as Steps<T>);
}

/** Runs steps to their end. A promise comes back only if they had to wait or failed. */
export function run<Result>(steps: Steps<Result>): MaybePromise<Result> {
  try {
    const step = passReady(steps, steps.next());
    return step.done ? step.value : resume(steps, step).then(({ value }) => value as Result);
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Goes past whatever was done at once. */
function passReady<R, Item>(steps: Steps<R, Item>, from: ReturnType<typeof steps.next>): typeof from {
  let step = from;
  while (step.value === undefined && !step.done) step = steps.next();
  return step;
}

async function resume<R, Item>(steps: Steps<R, Item>, from: IteratorResult<unknown>): Promise<IteratorResult<Item, R>> {
  let step = from;
  while (!step.done && isPromise(step.value)) {
    step = await step.value.then(
      (value) => passReady(steps, steps.next(value)),
      (error) => passReady(steps, steps.throw(error)),
    );
  }
  return step as IteratorResult<Item, R>;
}

class Iteration<Item> implements Puller<Item> {
  readonly #steps: Steps<unknown, Item>;
  /** While the steps wait, further calls queue behind that, as they do on an async generator. */
  #waiting?: Promise<unknown>;

  constructor(steps: Steps<unknown, Item>) {
    this.#steps = steps;
  }

  next(): MaybePromise<IteratorResult<Item>> {
    if (this.#waiting) return this.#waiting.then(() => this.next());
    const step = passReady(this.#steps, this.#steps.next());
    if (step.done || !isPromise(step.value)) return step as IteratorResult<Item>;
    const result = resume(this.#steps, step);
    const free = (): void => {
      this.#waiting = undefined;
    };
    this.#waiting = result.then(free, free);
    return result;
  }

  /** A `finally` may wait as its last act. To resume it with `next` would make a `yield*` above it carry on. */
  async return(): Promise<IteratorResult<Item>> {
    while (this.#waiting) await this.#waiting;
    for (let step = this.#steps.return(undefined); !step.done; step = this.#steps.return(undefined)) await step.value;
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}

/** The items of steps, for `each` or `for await`. Its `next` may answer without a promise, so no outsider gets it. */
export function iterate<Item>(steps: Steps<unknown, Item>): AsyncIterable<Item> {
  return new Iteration(steps) as AsyncIterable<Item>;
}

export function pullerOf<Item>(items: Series<Item>): Puller<Item> {
  if (items instanceof Watch) return items;
  if (Array.isArray(items)) return items.values();
  return (items as AsyncIterable<Item>)[Symbol.asyncIterator]?.() ?? (items as Iterable<Item>)[Symbol.iterator]();
}

/** `use(await value)`, for a single step that is not worth a generator. */
export function after<T, R>(value: MaybePromise<T>, use: (value: T) => MaybePromise<R>): MaybePromise<R> {
  return isPromise(value) ? Promise.resolve(value).then(use) : use(value);
}

/** Ends an iterator that is left early. Why it was left matters more than a failure to end it. */
export async function leave(puller: Puller<unknown> | undefined): Promise<void> {
  try {
    await puller?.return?.();
  } catch {}
}

/** `for await`, with a promise only from the first wait on. */
export function each<Item>(items: Series<Item>, use: (item: Item) => MaybePromise<unknown>): MaybePromise<void> {
  const puller = pullerOf(items);
  const waiting = useWhileReady(puller, use);
  return waiting && useRest(waiting, puller, use);
}

/** Returns a promise of whether there may be more, or nothing at the end. */
function useWhileReady<Item>(puller: Puller<Item>, use: (item: Item) => unknown): Promise<boolean> | undefined {
  for (;;) {
    const next = puller.next();
    if (isPending(next))
      return next.then(async (step) => !step.done && ((await useOne(step.value, puller, use)) ?? true));
    if (next.done) return undefined;
    const using = useOne(next.value, puller, use);
    if (using) return using;
  }
}

function useOne<Item>(item: Item, puller: Puller<Item>, use: (item: Item) => unknown): Promise<true> | undefined {
  try {
    const result = use(item);
    return isPromise(result)
      ? result.then(
          () => true,
          (error) => leaveFor(error, puller),
        )
      : undefined;
  } catch (error) {
    return leaveFor(error, puller);
  }
}

async function useRest<Item>(
  first: Promise<boolean>,
  puller: Puller<Item>,
  use: (item: Item) => unknown,
): Promise<void> {
  for (let waiting: Promise<boolean> | undefined = first; await waiting; ) waiting = useWhileReady(puller, use);
}

async function leaveFor(error: unknown, puller: Puller<unknown>): Promise<never> {
  await leave(puller);
  throw error;
}

/** Reads to the end, for the sake of the checks that run there. */
export function drain(items: Series<unknown>): MaybePromise<void> {
  return each(items, () => {});
}

/** Yields the parts of each item, or by default the items themselves. */
export function flatten<Item>(items: Series<Item>): Steps<void, Item>;
export function flatten<Item, Part>(
  items: Series<Item>,
  partsOf: (item: Item) => Steps<void, Part> | Iterable<Part>,
): Steps<void, Part>;
export function* flatten<Item, Part>(
  items: Series<Item>,
  partsOf: (item: Item) => Steps<void, Part> | Iterable<unknown> = (item) => [item],
): Steps<void, Part> {
  let puller: Puller<Item> | undefined = pullerOf(items);
  try {
    for (let next = yield* wait(puller.next()); !next.done; next = yield* wait(puller.next())) {
      yield* partsOf(next.value) as Steps<void, Part>;
    }
    puller = undefined;
  } finally {
    if (puller) yield leave(puller);
  }
}

/** What follows a series as it passes. Each call may throw, which ends the series. */
export interface Watcher<Item> {
  /** Before each pull. */
  pull?(): void;
  see?(item: Item): MaybePromise<unknown>;
  end?(): void;
  /** Sees every failure, and may add to it. */
  fail?(error: unknown): void;
}

class Watch<Item> implements Puller<Item> {
  readonly #puller: Puller<Item>;
  readonly #watcher: Watcher<Item>;

  constructor(items: Series<Item>, watcher: Watcher<Item>) {
    this.#puller = pullerOf(items);
    this.#watcher = watcher;
  }

  next(): MaybePromise<IteratorResult<Item>> {
    try {
      this.#watcher.pull?.();
      const next = this.#puller.next();
      return isPending(next) ? this.#guard(next.then((step) => this.#show(step))) : this.#show(next);
    } catch (error) {
      return this.#fail(error);
    }
  }

  async return(): Promise<IteratorResult<Item>> {
    await this.#puller.return?.();
    return { done: true, value: undefined };
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  #show(step: IteratorResult<Item>): MaybePromise<IteratorResult<Item>> {
    const seen = step.done ? this.#watcher.end?.() : this.#watcher.see?.(step.value);
    return isPromise(seen) ? this.#guard(seen.then(() => step)) : step;
  }

  #guard<T>(pending: Promise<T>): Promise<T> {
    return pending.catch((error) => this.#fail(error));
  }

  #fail(error: unknown): Promise<never> {
    this.#watcher.fail?.(error);
    return leaveFor(error, this.#puller);
  }
}

/** The same items, at a fraction of the cost of a generator. As with `iterate`, no outsider gets the result. */
export function watch<Item>(items: Series<Item>, watcher: Watcher<Item>): AsyncIterable<Item> {
  return new Watch(items, watcher) as AsyncIterable<Item>;
}
