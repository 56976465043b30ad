import type { jobs, Tell } from "./jobs.ts";
import type { Message } from "./worker.ts";

type Jobs = typeof jobs;

export type Run = <Name extends keyof Jobs>(
  job: Name,
  request: Parameters<Jobs[Name]>[0],
  onNews?: Tell,
) => Promise<Awaited<ReturnType<Jobs[Name]>>>;

/** What a job is rejected with when it is stopped. */
export const STOPPED = Symbol("stopped");

/** Runs one job at a time on a Web Worker. */
export class Runner {
  /** Takes the next part of the file that the job makes. */
  onBytes?: (bytes: Uint8Array<ArrayBuffer>) => Promise<void>;

  #worker?: Worker;
  #reject?: (reason: unknown) => void;

  readonly run: Run = (job, request, onNews) => {
    this.#worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      this.#reject = reject;
      worker.onerror = () => this.stop(new Error("the page's worker could not run"));
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("news" in data) return onNews?.(data.news);
        if ("bytes" in data) return this.#take(data.bytes, worker);
        if ("failure" in data) return this.stop(data.failure);
        this.#reject = undefined;
        resolve(data.result as never);
      };
      worker.postMessage({ job, request });
    });
  };

  /** Ends the worker, which is quicker than an abort and frees all that it holds. */
  stop(reason: unknown = STOPPED): void {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#reject?.(reason);
    this.#worker = this.#reject = undefined;
  }

  async #take(bytes: Uint8Array<ArrayBuffer>, worker: Worker): Promise<void> {
    try {
      await this.onBytes?.(bytes);
      worker.postMessage("taken");
    } catch (error) {
      if (worker === this.#worker) this.stop(error);
    }
  }
}
