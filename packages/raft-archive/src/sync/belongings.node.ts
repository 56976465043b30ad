import { ArchiveError } from "@raft-archive/core";
import type { Answer } from "./line.node.ts";
import { type Customs, type Parcel, unwrap, wrap } from "./values.ts";

type Callback = (...args: unknown[]) => unknown;

/** Generators that were looped over. Nothing else tells them from empty ones. */
const spent = new WeakSet<object>();
let lastId = 0;

/** What a call's arguments leave on the caller's thread: functions, iterators, a signal, and whatever they throw. */
export class Belongings implements Customs {
  readonly #kept = new Map<number, unknown>();
  #signal?: AbortSignal;

  wrap(value: object, owner?: object): Parcel | undefined {
    if (typeof value === "function") return ["Function", this.#keep(value.bind(owner))];
    const has = (method: string | symbol): boolean => typeof Reflect.get(value, method) === "function";
    if (has("throwIfAborted")) {
      this.#signal = value as AbortSignal;
      this.#signal.throwIfAborted();
      return ["Signal"];
    }
    if (has("then") || has(Symbol.asyncIterator) || has("arrayBuffer")) {
      // Its failure would be a second one, which nobody handles.
      if (value instanceof Promise) value.catch(() => {});
      throw new ArchiveError("usage", "a synchronous call cannot wait for a promise, a stream, a Blob or a Response", {
        hint: "Pass paths and bytes, and callbacks that are not async.",
      });
    }
    if (!(Symbol.iterator in value) || Array.isArray(value) || "size" in value) return undefined;
    // Headers are asked for again with each volume.
    if ("getSetCookie" in value) return wrap([...(value as Iterable<unknown>)], this) as Parcel;
    return this.#wrapIterable(value as Iterable<unknown>);
  }

  unwrap([, id]: Parcel): unknown {
    return this.#kept.get(id as number);
  }

  /** Runs a function that the worker has called. */
  answer(id: number, wrapped: unknown): Answer {
    let answer: Answer;
    try {
      const args = unwrap(wrapped, this) as unknown[];
      const result = (this.#kept.get(id) as Callback | undefined)?.(...args);
      answer = { result: wrap(result, this), args: wrap(ArrayBuffer.isView(args[0]) ? [] : args, this) };
    } catch (error) {
      answer = { error: this.#wrapThrown(error) };
    }
    return this.#signal?.aborted ? { ...answer, aborted: this.#wrapThrown(this.#signal.reason) } : answer;
  }

  /** It is pulled as the work goes, so that a long one is never in memory at once. */
  #wrapIterable(iterable: Iterable<unknown>): Parcel {
    if ("next" in iterable && (spent.has(iterable) || !spent.add(iterable))) {
      throw new ArchiveError("usage", "a generator has been used up", {
        hint: "Give an array, or make the generator anew.",
      });
    }
    const iterator = iterable[Symbol.iterator]();
    return ["Iterator", this.#keep(() => iterator.next()), this.#keep(() => void iterator.return?.())];
  }

  /** The worker gets a likeness, and the caller gets the very same value back. */
  #wrapThrown(error: unknown): Parcel {
    const message = error instanceof Error ? error.message : String(error);
    return error instanceof ArchiveError
      ? ["Thrown", this.#keep(error), message, error.code]
      : ["Thrown", this.#keep(error), message];
  }

  #keep(value: unknown): number {
    this.#kept.set(++lastId, value);
    return lastId;
  }
}
