import { ArchiveError } from "@raft-archive/core";
import { iterate, pace, type Series, threshold } from "@raft-archive/core/contract";
import { type Session, type Task, Workers } from "@raft-archive/threads";
import { Lookahead, type Step } from "./lookahead.ts";
import type { DecodeOptions } from "./options.ts";
import { Spares } from "./spares.ts";
import { CHUNK_SIZE, type Decoded, type StepServer } from "./steps.ts";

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
  readonly #ahead: Lookahead<unknown>;
  readonly #spares = new Spares(CHUNK_SIZE);
  #smallWorkLeft: number;
  #here?: StepServer<Job, Value>;
  /** The steps of the run that `#here` is in. A worker that takes over decodes them again, to reach the same state. */
  #history: Job[] = [];
  #session?: Session<StepServer<Job, Value>>;
  /** How much work the session has had. */
  #shift = 0;
  #runSize = 0;
  #closed = false;

  constructor(task: Task<DecoderModule<Settings, Job, Value>>, settings: Settings, options: RelayOptions) {
    this.#task = task;
    this.#settings = settings;
    this.#workers = new Workers(task, { threads: options.threads, smallWork: -1, ahead: STEPS_AHEAD });
    this.#smallWorkLeft = this.#workers.threads > 1 ? threshold(options.smallWork) : Infinity;
    this.#ahead = new Lookahead({ limits: options.limits, lead: () => this.#lead(), cancel: () => this.#close() });
  }

  /** The results of `steps`, which come from `submit` or are the caller's own. The decoder ends with them. */
  results<Result>(steps: Series<Step<Result>>): AsyncIterable<Result> {
    return iterate((this.#ahead as Lookahead<Result>).results(steps));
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
      return { size, result: this.#here.decode(job, this.#spares.takeAll()), release: this.#release };
    }
    this.#smallWorkLeft = -1;
    this.#shift += size;
    // Cutting steps waits for nothing while the input is a file.
    await pace();
    this.#session ??= await this.#takeOver();
    const spares = this.#spares.takeAll();
    const result = this.#session.call("decode", [job, spares], { transfer: spares.map(({ buffer }) => buffer) });
    return { size, result, release: this.#release };
  }

  /** Runs are decoded side by side only if their output fits. */
  #lead(): number {
    if (this.#smallWorkLeft >= 0) return 0;
    const forRuns = 2 * this.#runSize <= this.#ahead.share ? this.#runSize * this.#workers.threads : 0;
    return Math.max(forRuns, SHORT_LEAD);
  }

  readonly #release = ({ chunks }: Decoded<Value>): void => {
    for (const chunk of chunks) this.#spares.giveBack(chunk);
  };

  #close(): void {
    this.#closed = true;
    this.#leaveHere();
    this.#workers.close();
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
