import type { Worker } from "node:worker_threads";
import { ArchiveError } from "@raft-archive/core";
import type { Client, Job, Outcome } from "./job.ts";
import { forPosting, type Reply, type Request } from "./messages.ts";
import { checkRoomForWorker } from "./room.node.ts";
import { defineTask, type Task } from "./task.ts";

// Long enough to span the gaps in a series of calls, which then find the code already compiled.
const IDLE_MS = 1000;
// A cancelled job that ends within this time leaves its worker to the next call.
const CANCELLED_MS = 100;

const program = defineTask(() => import("./serve.node.ts"));

interface Events {
  onRoom(): void;
  onEnd(failed: boolean): void;
}

/** One worker, from its start to its end. Every job that it takes is settled, whatever becomes of the worker. */
export class Thread {
  readonly #events: Events;
  /** In the order of their replies. */
  readonly #jobs: { job: Job; cancelled: boolean }[] = [];
  readonly #tasks = new Map<Task, number>();
  readonly #sessions = new Map<Client, number>();
  #lastSession = 0;
  /** Settles when all that was to be sent has been. */
  #sending: Promise<void>;
  #worker?: Worker;
  #timer?: NodeJS.Timeout;
  #ended = false;

  constructor(events: Events) {
    this.#events = events;
    this.#sending = this.#start().catch((error) => this.end(String(error)));
  }

  get load(): number {
    return this.#jobs.length;
  }

  get sessions(): number {
    return this.#sessions.size;
  }

  serves(client: Client): boolean {
    return this.#sessions.has(client) || this.#jobs.some(({ job }) => job.client === client);
  }

  take(job: Job): void {
    const { client, kind, name, args, transfer } = job;
    if (kind === "open") this.#sessions.set(client, ++this.#lastSession);
    const session = this.#sessions.get(client);
    this.#jobs.push({ job, cancelled: false });
    this.#review();
    this.#send(async () => {
      const script = this.#tasks.has(client.task) ? undefined : (await client.task.script?.())?.default;
      if (script) this.#tasks.set(client.task, this.#tasks.size);
      const request = { kind, name, args, session, script, task: this.#tasks.get(client.task) as number };
      return forPosting(request, ({ buffer }) => transfer?.includes(buffer as ArrayBuffer) === true);
    });
  }

  cancel(job: Job): void {
    const taken = this.#jobs.find((one) => one.job === job);
    if (!taken) return;
    taken.cancelled = true;
    this.#review();
  }

  release(client: Client): void {
    const session = this.#sessions.get(client);
    if (session === undefined) return;
    this.#sessions.delete(client);
    this.#send(async () => [{ kind: "release", session }, []]);
    this.#review();
  }

  /** Resolves once the worker runs, so that no buffer is moved to one that never will. */
  async #start(): Promise<void> {
    const [{ Worker }, script] = await Promise.all([import("node:worker_threads"), program.script?.()]);
    if (this.#ended) return;
    checkRoomForWorker();
    const code = `((module) => {${script?.default}\nmodule.exports.serve(require)})({})`;
    // The parent's flags, such as --input-type or a test loader, are no concern of this worker.
    const worker = new Worker(code, { eval: true, execArgv: [] });
    this.#worker = worker;
    worker.on("error", (error) => this.end(String(error)));
    worker.on("messageerror", (error) => this.end(String(error)));
    worker.on("exit", () => this.end("its thread was stopped"));
    await new Promise<void>((ready) => {
      worker.on("message", (reply: Reply | "ready") => (reply === "ready" ? ready() : this.#receive(reply)));
      this.#review();
    });
  }

  #send(prepare: () => Promise<[Request, ArrayBuffer[]]>): void {
    this.#sending = this.#sending
      .then(async () => {
        const message = await prepare();
        if (!this.#ended) this.#worker?.postMessage(...message);
      })
      .catch((error) => this.end(String(error)));
  }

  #receive(reply: Reply): void {
    const taken = this.#jobs.shift();
    if (taken && !taken.cancelled) taken.job.settle(outcomeOf(reply));
    this.#events.onRoom();
    this.#review();
  }

  /** Only work that someone waits for keeps the process alive, or the worker for long. */
  #review(): void {
    clearTimeout(this.#timer);
    if (this.#ended) return;
    const isAwaited = this.#jobs.some(({ cancelled }) => !cancelled);
    this.#worker?.[isAwaited ? "ref" : "unref"]();
    if (isAwaited || this.#sessions.size > 0) return;
    this.#timer = setTimeout(() => this.end(), this.load > 0 ? CANCELLED_MS : IDLE_MS).unref();
  }

  end(failure?: string): void {
    if (this.#ended) return;
    this.#ended = true;
    clearTimeout(this.#timer);
    this.#worker?.terminate();
    for (const { job, cancelled } of this.#jobs.splice(0)) if (!cancelled) job.settle({ undone: String(failure) });
    this.#events.onEnd(failure !== undefined);
  }
}

function outcomeOf(reply: Reply): Outcome {
  return "error" in reply ? { error: new ArchiveError(reply.error.code, reply.error.message, reply.error) } : reply;
}
