import type { jobs, Tell } from "./jobs.ts";
import type { Message } from "./worker.ts";

type Jobs = typeof jobs;

/** What a job is rejected with when it is stopped. */
export const STOPPED = Symbol("stopped");

/** Runs one job at a time on a Web Worker. A new job stops the one before. */
export class Runner {
  #worker?: Worker;
  #reject?: (reason: unknown) => void;

  get isBusy(): boolean {
    return this.#reject !== undefined;
  }

  run<Name extends keyof Jobs>(job: Name, request: Parameters<Jobs[Name]>[0], onNews: Tell) {
    if (this.isBusy) this.stop();
    this.#worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    const worker = this.#worker;
    return new Promise<Awaited<ReturnType<Jobs[Name]>>>((resolve, reject) => {
      this.#reject = reject;
      worker.onerror = () => this.stop(new Error("the page's worker could not run"));
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("news" in data) return onNews(data.news);
        this.#reject = undefined;
        if ("failure" in data) reject(data.failure);
        else resolve(data.result as never);
      };
      worker.postMessage({ job, request });
    });
  }

  /** Ends the worker, which is quicker than an abort and frees all that it holds. */
  stop(reason: unknown = STOPPED): void {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#reject?.(reason);
    this.#worker = this.#reject = undefined;
  }
}
