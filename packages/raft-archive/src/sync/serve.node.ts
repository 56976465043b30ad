// The program of the worker: the asynchronous library, answering a thread that is blocked.
import { isDeepStrictEqual } from "node:util";
import { type MessagePort, workerData } from "node:worker_threads";
import { ArchiveError, type ErrorCode } from "@raft-archive/core";
import { JOBS } from "./jobs.ts";
import { type Answer, type FromWorker, type Line, receive, send } from "./line.node.ts";
import { type Customs, unwrap, wrap } from "./values.ts";

export interface Request {
  name: keyof typeof JOBS;
  args: unknown;
}

type Fields = Record<string, unknown>;

const { line, requests } = workerData as { line: Line; requests: MessagePort };

/** The number under which the caller keeps what each of these errors stands for. */
const thrown = new WeakMap<object, number>();

/** Gives one call stand-ins for what its caller has kept. */
function customsOfCall(): Customs {
  let stop: AbortController | undefined;
  const customs: Customs = {
    wrap: (value) => (thrown.has(value) ? ["Thrown", thrown.get(value)] : undefined),
    unwrap([kind, id, ...parts]) {
      if (kind === "Function") return (...args: unknown[]) => callBack(id as number, args);
      if (kind === "Iterator") return pull(id as number, parts[0] as number);
      if (kind === "Signal") {
        stop ??= new AbortController();
        return stop.signal;
      }
      const [message, code] = parts as [string, ErrorCode?];
      const error = code ? new ArchiveError(code, message) : new Error(message);
      thrown.set(error, id as number);
      return error;
    },
  };

  function callBack(callback: number, args: unknown[]): unknown {
    send(line, { callback, args: wrap(args, customs) } satisfies FromWorker);
    const answer = receive<Answer>(line);
    if (answer.aborted) stop?.abort(unwrap(answer.aborted, customs));
    if ("error" in answer) throw unwrap(answer.error, customs);
    // `map` may change its argument in place.
    const [given, left] = [args.at(-1), (unwrap(answer.args, customs) as unknown[]).at(-1)];
    const result = withOriginals(unwrap(answer.result, customs), given);
    if (args.length === 1 && isFields(given) && isFields(left) && !isDeepStrictEqual(given, left)) {
      withOriginals(left, given);
      for (const name of Object.keys(given)) delete given[name];
      Object.assign(given, left);
    }
    return result;
  }

  function* pull(next: number, leave: number): Generator<unknown> {
    try {
      for (;;) {
        const { done, value } = callBack(next, []) as IteratorResult<unknown>;
        if (done) return;
        yield value;
      }
    } finally {
      callBack(leave, []);
    }
  }

  return customs;
}

const isFields = (value: unknown): value is Fields => (value as Fields | undefined)?.constructor === Object;

/** A field that comes back unchanged is the same object again, as the library tells a change by that. */
function withOriginals(copy: unknown, original: unknown): unknown {
  if (!isFields(copy) || !isFields(original)) return copy;
  for (const name of Object.keys(copy)) if (isDeepStrictEqual(copy[name], original[name])) copy[name] = original[name];
  return copy;
}

// A worker's console goes through the event loop of the thread that is blocked.
console.warn = (warning: string) => send(line, { warning } satisfies FromWorker);

requests.on("message", async ({ name, args }: Request) => {
  const customs = customsOfCall();
  try {
    const job = JOBS[name] as (...args: unknown[]) => Promise<unknown>;
    const result = await job(...(unwrap(args, customs) as unknown[]));
    const moved = new Set<ArrayBuffer>();
    send(line, { result: wrap(result, { ...customs, moved }) } satisfies FromWorker, moved);
  } catch (error) {
    send(line, { error: wrap(error, customs) } satisfies FromWorker);
  }
});
