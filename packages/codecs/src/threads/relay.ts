import { ArchiveError, type MaybePromise } from "@raft-archive/core";
import { type Session, type Task, Workers } from "@raft-archive/threads";
import { Allowance } from "./allowance.ts";
import type { DecodeOptions } from "./options.ts";
import { createPacer } from "./pacer.ts";
import { readAhead, type Step } from "./read-ahead.ts";
import { Spares } from "./spares.ts";
import type { Decoded, StepServer } from "./steps.ts";

const MEBIBYTE = 1024 * 1024;
/** Enough output in advance to keep one worker busy while the caller is. */
const SHORT_LEAD = 8 * MEBIBYTE;
/** Shorter runs share a worker. */
const SHORTEST_SHIFT = 2 * MEBIBYTE;
const STEPS_AHEAD = 3;

/** A run of this many steps that is still small has steps too short to be worth sending. */
const LONGEST_HISTORY = 4096;

export interface RelayOptions extends DecodeOptions {
  /** The output that is decoded on the calling thread before a worker is worth its start. */
  smallWork: number;
}

interface DecoderModule<Settings, Job, Value> {
  createDecoder(settings: Settings): Promise<StepServer<Job, Value>>;
}

/**
 * Passes a stream's steps to its decoder: on the calling thread while the stream is small, and then on a worker.
 * A run is a series of steps that depends on none before it, so each can have a worker of its own.
 */
export class Relay<Settings, Job, Value> {
  readonly #task: Task<DecoderModule<Settings, Job, Value>>;
  readonly #settings: Settings;
  readonly #workers: Workers<DecoderModule<Settings, Job, Value>>;
  readonly #allowance: Allowance;
  readonly #spares = new Spares();
  #smallWorkLeft: number;
  #here?: StepServer<Job, Value>;
  /** The steps of the run that `#here` is in. A worker that takes over decodes them again, to reach the same state. */
  #history: Job[] = [];
  #session?: Session<StepServer<Job, Value>>;
  /** How much work the session has had. */
  #shift = 0;
  #runSize = 0;
  #pace?: () => MaybePromise<void>;
  #closed = false;

  constructor(task: Task<DecoderModule<Settings, Job, Value>>, settings: Settings, options: RelayOptions) {
    this.#task = task;
    this.#settings = settings;
    this.#workers = new Workers(task, { threads: options.threads, smallWork: -1, ahead: STEPS_AHEAD });
    this.#smallWorkLeft = this.#workers.threads > 1 ? options.smallWork : Infinity;
    this.#allowance = new Allowance(options.limits);
  }

  /** Yields the results of `steps`, which come from `submit` or are the caller's own, and then ends the decoder. */
  async *results<Result>(steps: AsyncIterator<Step<Result>>): AsyncGenerator<Result> {
    try {
      yield* readAhead(steps, () => this.#lead());
    } finally {
      this.#closed = true;
      this.#allowance.release();
      this.#leaveHere();
      this.#workers.close();
    }
  }

  /** Without a `size`, the run is taken to be like the last. */
  beginRun(size: number = this.#shift): void {
    this.#history = [];
    this.#runSize = size;
    const session = this.#session;
    if (!session || this.#shift < SHORTEST_SHIFT) return;
    session.call("close", []).then(session.close, session.close);
    this.#session = undefined;
    this.#shift = 0;
  }

  /** `size` is the most that the step's input or output can be. */
  async submit(job: Job, size: number): Promise<Step<Decoded<Value>>> {
    if (this.#closed) throw new ArchiveError("state", "the decoder was closed");
    if (this.#smallWorkLeft >= size) {
      this.#smallWorkLeft -= size;
      this.#here ??= await (await this.#task.load()).createDecoder(this.#settings);
      if (this.#smallWorkLeft < Infinity && this.#history.push(job) > LONGEST_HISTORY) this.#smallWorkLeft = Infinity;
      return { size, result: this.#lend(this.#here.decode(job, this.#takeSpares())) };
    }
    this.#smallWorkLeft = -1;
    this.#allowance.claim();
    this.#shift += size;
    // Cutting steps waits for nothing while the input is a file.
    this.#pace ??= createPacer();
    await this.#pace();
    this.#session ??= await this.#takeOver();
    const spares = this.#takeSpares();
    const result = this.#session.call("decode", [job, spares], { transfer: spares.map(({ buffer }) => buffer) });
    return { size, result: result.then((decoded) => this.#lend(decoded)) };
  }

  /** Runs are decoded side by side only if their output fits. */
  #lead(): number {
    const { size } = this.#allowance;
    const forRuns = 2 * this.#runSize <= size ? this.#runSize * this.#workers.threads : 0;
    return Math.min(Math.max(forRuns, SHORT_LEAD), size);
  }

  #takeSpares(): Uint8Array<ArrayBuffer>[] {
    return this.#spares.buffers.splice(0).map((buffer) => new Uint8Array(buffer));
  }

  #lend(decoded: Decoded<Value>): Decoded<Value> {
    for (const chunk of decoded.chunks) this.#spares.lend(chunk);
    return decoded;
  }

  async #takeOver(): Promise<Session<StepServer<Job, Value>>> {
    this.#leaveHere();
    const session = await this.#workers.open("createDecoder", [this.#settings]);
    // If one of these fails, so does the step that follows them.
    for (const job of this.#history.splice(0)) session.call("decode", [job, []]).catch(() => {});
    return session;
  }

  #leaveHere(): void {
    this.#here?.close();
    this.#here = undefined;
  }
}
