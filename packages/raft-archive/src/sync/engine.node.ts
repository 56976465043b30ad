import { MessageChannel, type MessagePort, receiveMessageOnPort, SHARE_ENV, Worker } from "node:worker_threads";
import { ArchiveError } from "@raft-archive/core";
import { checkRoomForWorker } from "@raft-archive/disk/internal";
import type { Belongings } from "./belongings.node.ts";
import { type Answer, type FromWorker, type Line, receive, send } from "./line.node.ts";
import program from "./program.ts";
import type { Request } from "./serve.node.ts";
import { unwrap, wrap } from "./values.ts";

const MOST_SECONDS_TO_START = 60;

// A blocked thread hears no events, so it would wait for ever on a worker that ran out of memory. This one tells it.
const WATCHER = `
const { Worker, workerData: { program, line, requests, news }, SHARE_ENV } = require("node:worker_threads");
const tell = (message) => (news.postMessage(message), Atomics.add(line.theirs, 0, 1), Atomics.notify(line.theirs, 0));
tell(null);
try {
  new Worker(program, { eval: true, env: SHARE_ENV, workerData: { line, requests }, transferList: [line.port, requests] })
    .on("error", (error) => tell(String(error)))
    .on("exit", () => tell("it was stopped"));
} catch (error) {
  tell(String(error));
}`;

/** The library on a worker, called by blocking until it answers. It never keeps the process alive. */
export class Engine {
  /** True during a call, and so in its callbacks. */
  isBusy = false;
  /** Set once the worker has ended. */
  failure?: ArchiveError;

  readonly #watcher: Worker;
  readonly #line: Line;
  readonly #requests: MessagePort;
  readonly #news: MessagePort;
  /** Undefined once the watcher has spoken. */
  #checksLeft?: number = MOST_SECONDS_TO_START;

  constructor() {
    const [line, requests, news] = [new MessageChannel(), new MessageChannel(), new MessageChannel()];
    const [ours, theirs] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
    [this.#line, this.#requests, this.#news] = [{ port: line.port1, ours, theirs }, requests.port1, news.port1];
    const workerData = {
      program,
      line: { port: line.port2, ours: theirs, theirs: ours },
      requests: requests.port2,
      news: news.port2,
    };
    try {
      checkRoomForWorker();
      const transferList = [line.port2, requests.port2, news.port2];
      // The parent's flags, such as --input-type or a test loader, are no concern of this worker.
      this.#watcher = new Worker(WATCHER, { eval: true, execArgv: [], env: SHARE_ENV, workerData, transferList });
      this.#watcher.on("error", () => {}).unref();
    } catch (error) {
      throw cannotStart(error instanceof Error ? error.message : String(error));
    }
    process.on("exit", this.#abandonCall);
  }

  call(name: Request["name"], args: unknown[], belongings: Belongings): unknown {
    if (this.failure) throw this.failure;
    if (this.isBusy) throw new ArchiveError("state", "a file system cannot be used from a callback of one");
    const request: Request = { name, args: wrap(args, belongings) };
    this.isBusy = true;
    try {
      this.#requests.postMessage(request);
      const outcome = this.#outcome((id, given) => belongings.answer(id, given));
      if ("error" in outcome) throw unwrap(outcome.error, belongings);
      return unwrap(outcome.result, belongings);
    } finally {
      this.isBusy = false;
    }
  }

  #outcome(answer: Belongings["answer"]): { result: unknown } | { error: unknown } {
    try {
      for (;;) {
        const message = receive<FromWorker>(this.#line, this.#checkWorker);
        if ("warning" in message) console.warn(message.warning);
        else if ("callback" in message) send(this.#line, answer(message.callback, message.args));
        else return message;
      }
    } catch (error) {
      // The next call would take this one's outcome for its own.
      this.failure ??= new ArchiveError("state", "an earlier synchronous call was broken off", { cause: error });
      process.off("exit", this.#abandonCall);
      void this.#watcher.terminate();
      throw error;
    }
  }

  /** A callback has ended the process. Failing it lets the call remove its lock and its unfinished files. */
  readonly #abandonCall = (): void => {
    if (!this.isBusy) return;
    const answer: Answer = { error: ["Thrown", 0, "the process is ending"] };
    send(this.#line, answer);
    this.#outcome(() => answer);
  };

  readonly #checkWorker = (): void => {
    for (let news = receiveMessageOnPort(this.#news); news; news = receiveMessageOnPort(this.#news)) {
      this.#checksLeft = undefined;
      if (news.message)
        this.failure ??= new ArchiveError("io", `the thread of a synchronous call has ended: ${news.message}`);
    }
    if (this.#checksLeft !== undefined && this.#checksLeft-- === 0) this.failure = cannotStart("it does not answer");
    if (this.failure) throw this.failure;
  };
}

function cannotStart(reason: string): ArchiveError {
  return new ArchiveError("unsupported", `a synchronous call needs a worker thread, and none can start: ${reason}`, {
    hint: "The asynchronous calls work without one.",
  });
}
