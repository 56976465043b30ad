import { parentPort, workerData } from "node:worker_threads";
import { errorCode } from "../system/paths.ts";
import type { Batch, Failure, Shared } from "./file-thread.ts";
import { putFile } from "./put-file.ts";

const { slots, batchesDone, failures } = workerData as Shared;
let count = 0;

parentPort?.on("message", (batch: Batch) => {
  const slot = slots[count % slots.length];
  for (const { path, plan, location, start, end } of batch) {
    try {
      putFile(plan, slot.subarray(start, end), location);
    } catch (error) {
      failures.postMessage({ path, code: errorCode(error), message: (error as Error).message } satisfies Failure);
    }
  }
  Atomics.store(batchesDone, 0, ++count);
  Atomics.notify(batchesDone, 0);
});
parentPort?.postMessage("ready");
