import type { ArchiveError } from "@raft-archive/core";
import type { Task } from "./task.ts";

/** Whose jobs these are: one `Workers`, or one session. */
export interface Client {
  task: Task;
  /** How many workers may have its jobs at once. */
  threads: number;
  /** How many jobs may be ahead of one of its own on a worker. */
  ahead: number;
}

export interface Job {
  client: Client;
  /** "run" calls a function of the module. "open" also keeps its result, whose methods "call" calls. */
  kind: "run" | "open" | "call";
  name: string;
  args: unknown[];
  transfer?: ArrayBuffer[];
  /** Called once, unless the job is cancelled first. */
  settle(outcome: Outcome): void;
}

export type Outcome =
  | { result: unknown }
  | { error: ArchiveError }
  /** No worker did the job, for this reason. */
  | { undone: string };

export interface Pool {
  submit(job: Job): void;
  cancel(job: Job): void;
  /** Ends the worker that has this session. */
  stop(client: Client): void;
  /** Forgets a session's state. */
  release(client: Client): void;
}
