import { defineTask, type Task } from "@raft-archive/threads";
import type { Effort } from "./encoder.ts";

export type { Effort };

export const lz77Task: Task<typeof import("./encoder.ts")> = defineTask(() => import("./encoder.ts"));

/** About as many bytes as are compressed in the time that a worker takes to start. */
export const smallWorkFor = ({ depth = 1 }: Effort): number => (4 * 1024 * 1024) / depth;
