import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { FilePlan } from "./put-file.ts";

// Beside this module in the bundles and in the package's own build.
const WORKER_FILE = "./file-worker.js";
// Together they bound how long `settle` can block.
const SLOT_COUNT = 6;
const SLOT_SIZE = 1024 * 1024;
const MOST_FILES_IN_BATCH = 48;

export type Batch = { path: string; plan: FilePlan; location: string; start: number; end: number }[];

export interface Shared {
  /** Batch n has its contents in slot n, going round. */
  slots: Uint8Array[];
  batchesDone: Int32Array;
  failures: MessagePort;
}

export interface Failure {
  path: string;
  code?: string;
  message: string;
}

/**
 * A second thread for making small files, which is most of the time that an extraction takes.
 * It only ever takes what it has room for, so the caller does the rest and neither thread waits.
 */
export class FileThread {
  readonly #slots = Array.from({ length: SLOT_COUNT }, () => new Uint8Array(new SharedArrayBuffer(SLOT_SIZE)));
  readonly #batchesDone = new Int32Array(new SharedArrayBuffer(4));
  readonly #failures = new MessageChannel();
  readonly #onFailure: (failure: Failure) => void;
  readonly #worker: Worker;
  #ready = false;
  #batch: Batch = [];
  #batchesSent = 0;
  #batchesChecked = 0;
  #timer?: NodeJS.Timeout;

  constructor(onFailure: (failure: Failure) => void) {
    this.#onFailure = onFailure;
    const workerData: Shared = { slots: this.#slots, batchesDone: this.#batchesDone, failures: this.#failures.port2 };
    this.#worker = new Worker(new URL(WORKER_FILE, import.meta.url), {
      workerData,
      transferList: [workerData.failures],
      execArgv: [],
    });
    // One that cannot start, as when a bundler left its file behind, is never ready and so never gets work.
    this.#worker.on("error", () => {});
    this.#worker.once("message", () => {
      this.#ready = true;
    });
  }

  /** False if the caller must make this file itself. */
  offer(path: string, plan: FilePlan, content: Uint8Array, location: string): boolean {
    if (!this.#ready || content.length > SLOT_SIZE / 2) return false;
    let start = this.#batch.at(-1)?.end ?? 0;
    if (start + content.length > SLOT_SIZE || this.#batch.length === MOST_FILES_IN_BATCH) {
      this.#send();
      start = 0;
    }
    if (this.#batchesSent - this.#collect() === SLOT_COUNT) return false;
    this.#slots[this.#batchesSent % SLOT_COUNT].set(content, start);
    // Its own temporary name, as both threads may be at work in one directory.
    plan.temporary += "t";
    this.#batch.push({ path, plan, location, start, end: start + content.length });
    // Files must not lie waiting while the input is silent.
    this.#timer ??= setTimeout(() => this.#send(), 20);
    return true;
  }

  /** Returns once every file that was taken is on the disk or has failed. */
  settle(): void {
    this.#send();
    for (let done = this.#collect(); done < this.#batchesSent; done = this.#collect())
      Atomics.wait(this.#batchesDone, 0, done);
  }

  async close(): Promise<void> {
    this.settle();
    this.#failures.port1.close();
    await this.#worker.terminate();
  }

  #send(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (this.#batch.length === 0) return;
    this.#worker.postMessage(this.#batch);
    this.#batch = [];
    this.#batchesSent++;
  }

  /** Passes on the failures of finished batches, and returns how many those are. */
  #collect(): number {
    const done = Atomics.load(this.#batchesDone, 0);
    if (done === this.#batchesChecked) return done;
    this.#batchesChecked = done;
    const { port1 } = this.#failures;
    for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1))
      this.#onFailure(next.message);
    return done;
  }
}
