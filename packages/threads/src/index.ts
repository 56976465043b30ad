export { coreCount } from "#platform/pool";
export { defineTask, type Task } from "./task.ts";
export { type CallOptions, type Session, Workers, type WorkersOptions } from "./workers.ts";
