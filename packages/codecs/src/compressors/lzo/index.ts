import { defineTask, type Task } from "@raft-archive/threads";

export { freshChunks } from "../../machinery/lz77/workspace.ts";
export { LzoDecoder } from "./decoder.ts";

export const lzoTask: Task<typeof import("./task.ts")> = defineTask(() => import("./task.ts"));
