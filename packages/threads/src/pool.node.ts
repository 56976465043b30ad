import { availableParallelism } from "node:os";
import type { Client, Job, Pool } from "./job.ts";
import { Thread } from "./thread.node.ts";

// What stopped one worker, such as a lack of descriptors or memory, is likely to stop the next.
const PAUSE_AFTER_FAILURE_MS = 5000;

let cores: number | undefined;

export function coreCount(): number {
  cores ??= availableParallelism();
  return cores;
}

/** First come, first served. No job holds a worker while it waits for something, so none can starve another. */
class ThreadPool implements Pool {
  readonly #threads = new Set<Thread>();
  readonly #queue = new Set<Job>();
  #failedAt = Number.NEGATIVE_INFINITY;

  submit(job: Job): void {
    this.#queue.add(job);
    this.#dispatch();
  }

  cancel(job: Job): void {
    if (!this.#queue.delete(job)) for (const thread of this.#threads) thread.cancel(job);
  }

  release(client: Client): void {
    for (const thread of this.#threads) thread.release(client);
  }

  stop(client: Client): void {
    for (const thread of [...this.#threads]) if (thread.serves(client)) thread.end("its thread stalled");
  }

  #dispatch(): void {
    // An earlier job waits for these, so no later one may take them.
    const awaited = new Set<Thread>();
    for (const job of this.#queue) {
      const candidates = this.#candidatesFor(job);
      const [thread] = candidates.filter((one) => !awaited.has(one)).sort(byLoad);
      if (candidates.length === 0) {
        this.#queue.delete(job);
        job.settle({ undone: "its thread has stopped" });
      } else if (thread && thread.load <= job.client.ahead) {
        this.#queue.delete(job);
        thread.take(job);
      } else {
        for (const one of candidates) awaited.add(one);
        if (awaited.size === coreCount()) return;
      }
    }
  }

  #candidatesFor({ client, kind }: Job): Thread[] {
    const threads = [...this.#threads];
    const inUse = threads.filter((thread) => thread.serves(client));
    if (kind === "call" || inUse.length >= client.threads) return inUse;
    const hasFree = threads.some((thread) => thread.load === 0 && (kind === "run" || thread.sessions === 0));
    const mayStart = threads.length < coreCount() && Date.now() - this.#failedAt > PAUSE_AFTER_FAILURE_MS;
    return hasFree || !mayStart ? threads : [this.#start()];
  }

  #start(): Thread {
    const thread: Thread = new Thread({
      onRoom: () => this.#dispatch(),
      onEnd: (failed) => {
        this.#threads.delete(thread);
        if (failed) this.#failedAt = Date.now();
        this.#dispatch();
      },
    });
    this.#threads.add(thread);
    return thread;
  }
}

const byLoad = (a: Thread, b: Thread): number => a.load - b.load || a.sessions - b.sessions;

export const pool: Pool | undefined = /* @__PURE__ */ new ThreadPool();
