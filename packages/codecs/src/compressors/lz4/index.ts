import { defineTask, type Task } from "@raft-archive/threads";

export { freshChunks } from "../../machinery/lz77/workspace.ts";
export { Lz4Decoder } from "./decoder.ts";

export const lz4Task: Task<typeof import("./task.ts")> = defineTask(() => import("./task.ts"));
