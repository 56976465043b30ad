import { ArchiveError } from "@raft-archive/core";
import { threshold } from "@raft-archive/core/contract";
import { coreCount, pool } from "#platform/pool";
import type { Client, Job, Outcome } from "./job.ts";
import { mapBytes } from "./messages.ts";
import type { Task } from "./task.ts";

type ArgumentsOf<Member> = Member extends (...args: infer Args) => unknown ? Args : never;
type ResultOf<Member> = Member extends (...args: never) => infer Result ? Awaited<Result> : never;
type Functions = Record<string, (...args: unknown[]) => unknown>;

export interface WorkersOptions {
  /** How many workers may be used at once. With 1, all is done on the calling thread. */
  threads?: number;
  /** Work is done on the calling thread until it adds up to more bytes than this, as a worker takes time to start. */
  smallWork?: number;
  /** How many jobs may be ahead of one of these on a worker. More suits jobs of a millisecond or two. */
  ahead?: number;
}

export interface CallOptions {
  /** Buffers of the arguments' Uint8Arrays to move, not copy. They are lost, and the job fails, if the worker dies. */
  transfer?: ArrayBuffer[];
  /** What the job counts for against `smallWork`. By default, the length of the arguments' Uint8Arrays. */
  size?: number;
  /** Cancels this job alone. */
  signal?: AbortSignal;
}

/** An object that lives on one thread. It holds no worker between calls, and its calls run in order. */
export interface Session<State> {
  /** False if it lives on the calling thread. */
  readonly onWorker: boolean;
  /** Fails with an "io" error if the worker has died, as the state went with it. */
  call<Name extends keyof State & string>(
    name: Name,
    args: ArgumentsOf<State[Name]>,
    options?: Omit<CallOptions, "size">,
  ): Promise<ResultOf<State[Name]>>;
  close(): void;
  /** For a worker that has stalled. It runs no more code, and the jobs of others on it are done elsewhere. */
  stopWorker(): void;
}

const SMALL_WORK = 32 * 1024;

/** The small work of all that are still open. Many calls at once are worth a worker even where each alone is not. */
let smallWorkOfAll = 0;

/** Large jobs take turns on the calling thread: side by side they would be no faster, and each needs its memory. */
let lastLargeJob: Promise<unknown> = Promise.resolve();

/** One call's use of the process's pool, for one task. It costs nothing until it is given work. */
export class Workers<Module> {
  /** How many jobs can run at once. */
  readonly threads: number;

  readonly #client: Client;
  readonly #usesPool: boolean;
  readonly #cancellers = new Map<Job, (reason: unknown) => void>();
  readonly #sessions = new Set<Client>();
  readonly #smallWork: number;
  #work = 0;
  #doneAsSmall = 0;
  #closed = false;

  constructor(task: Task<Module>, { threads = coreCount(), smallWork = SMALL_WORK, ahead = 1 }: WorkersOptions = {}) {
    this.#usesPool = threads > 1 && pool !== undefined && task.script !== undefined;
    this.threads = this.#usesPool ? Math.min(threads, coreCount()) : 1;
    this.#client = { task, threads, ahead };
    this.#smallWork = smallWork > 0 ? threshold(smallWork) : smallWork;
  }

  /**
   * Calls a function of the task's module. It may be called a second time, here, if a worker fails it.
   * The arguments must not change until it settles. Uint8Arrays in the result are moved to the caller, buffer and all.
   */
  async run<Name extends keyof Module & string>(
    name: Name,
    args: ArgumentsOf<Module[Name]>,
    options: CallOptions = {},
  ): Promise<ResultOf<Module[Name]>> {
    const here = () => this.#callHere(name, args, options.signal) as Promise<ResultOf<Module[Name]>>;
    if (this.#isSmall(args, options)) return here();
    if (this.#usesPool) {
      const outcome = await this.#submit({ client: this.#client, kind: "run", name, args }, options);
      if (!canBeRedone(outcome, options)) return resultOf(outcome);
    }
    const result = lastLargeJob.then(here);
    lastLargeJob = result.then(ignore, ignore);
    return result;
  }

  /** Calls a function that makes an object, and keeps that where it was made. Give `size`: the work to come. */
  async open<Name extends keyof Module & string>(
    name: Name,
    args: ArgumentsOf<Module[Name]>,
    options: CallOptions & Pick<WorkersOptions, "ahead"> = {},
  ): Promise<Session<ResultOf<Module[Name]>>> {
    if (this.#usesPool && !this.#isSmall(args, options)) {
      const client = { ...this.#client, ahead: options.ahead ?? this.#client.ahead };
      this.#sessions.add(client);
      try {
        const outcome = await this.#submit({ client, kind: "open", name, args }, options);
        if ("result" in outcome) return this.#sessionOnWorker(client);
        if (!canBeRedone(outcome, options)) resultOf(outcome);
      } catch (error) {
        this.#release(client);
        throw error;
      }
      this.#release(client);
    }
    return this.#sessionHere((await this.#callHere(name, args, options.signal)) as Functions);
  }

  /** Rejects the jobs that are not done and ends the sessions. A job that a worker has may still touch shared bytes. */
  close(): void {
    if (!this.#closed) smallWorkOfAll -= this.#doneAsSmall;
    this.#closed = true;
    for (const cancel of this.#cancellers.values()) cancel(closed());
    for (const client of this.#sessions) this.#release(client);
  }

  #sessionOnWorker<State>(client: Client): Session<State> {
    return {
      onWorker: true,
      call: async (name, args, options = {}) => {
        if (!this.#sessions.has(client)) throw closed();
        return resultOf(await this.#submit({ client, kind: "call", name, args }, options));
      },
      close: () => this.#release(client),
      stopWorker: () => pool?.stop(client),
    };
  }

  #sessionHere<State>(state: Functions | undefined): Session<State> {
    let last: Promise<unknown> = Promise.resolve();
    return {
      onWorker: false,
      call: (name, args, options) => {
        const result = last.then(() => {
          this.#checkWanted(options?.signal);
          if (!state) throw closed();
          return state[name](...args);
        });
        last = result.then(ignore, ignore);
        return result as Promise<never>;
      },
      close() {
        state = undefined;
      },
      stopWorker: ignore,
    };
  }

  #release(client: Client): void {
    for (const [job, cancel] of this.#cancellers) if (job.client === client) cancel(closed());
    if (this.#sessions.delete(client)) pool?.release(client);
  }

  #isSmall(args: unknown[], { size }: CallOptions): boolean {
    if (this.#closed || this.#work > this.#smallWork) return false;
    const length = size ?? byteLengthOf(args);
    this.#work += length;
    if (this.#work > this.#smallWork) return false;
    if (length > SMALL_WORK && smallWorkOfAll + length > this.#smallWork) return false;
    this.#doneAsSmall += length;
    smallWorkOfAll += length;
    return true;
  }

  async #callHere(name: string, args: unknown[], signal?: AbortSignal): Promise<unknown> {
    const module = (await this.#client.task.load()) as Functions;
    this.#checkWanted(signal);
    return module[name](...args);
  }

  #submit(request: Omit<Job, "settle">, { transfer, signal }: CallOptions): Promise<Outcome> {
    this.#checkWanted(signal);
    return new Promise((resolve, reject) => {
      const forget = () => {
        this.#cancellers.delete(job);
        signal?.removeEventListener("abort", onAbort);
      };
      const cancel = (reason: unknown) => {
        forget();
        pool?.cancel(job);
        reject(reason);
      };
      const onAbort = () => cancel(signal?.reason);
      const settle = (outcome: Outcome) => {
        forget();
        resolve(outcome);
      };
      const job: Job = { ...request, transfer, settle };
      this.#cancellers.set(job, cancel);
      signal?.addEventListener("abort", onAbort);
      pool?.submit(job);
    });
  }

  #checkWanted(signal?: AbortSignal): void {
    signal?.throwIfAborted();
    if (this.#closed) throw closed();
  }
}

const ignore = (): void => {};
const closed = (): ArchiveError => new ArchiveError("state", "the work was cancelled");

/** A buffer that was moved has no length. */
function canBeRedone(outcome: Outcome, { transfer = [] }: CallOptions): boolean {
  return "undone" in outcome && transfer.every((buffer) => buffer.byteLength > 0);
}

function resultOf<Result>(outcome: Outcome): Result {
  if ("result" in outcome) return outcome.result as Result;
  if ("error" in outcome) throw outcome.error;
  throw new ArchiveError("io", `a worker could not finish its job: ${outcome.undone}`, {
    hint: "--threads 1 (threads: 1) uses no workers",
  });
}

function byteLengthOf(args: unknown[]): number {
  let length = 0;
  mapBytes(args, (bytes) => {
    length += bytes.length;
    return bytes;
  });
  return length;
}
