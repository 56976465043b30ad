export { coreCount } from "#platform/pool";
export { checkRoomForWorker } from "#platform/room";
export { defineTask, type Task } from "./task.ts";
export { type CallOptions, type Session, Workers, type WorkersOptions } from "./workers.ts";
