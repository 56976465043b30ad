import type { MaybePromise } from "@raft-archive/core";
import { Operation } from "@raft-archive/core/internal";

/** For long work that has no call's context. A task, too, shares the caller's event loop where there are no workers. */
export function createPacer(): () => MaybePromise<void> {
  const operation = new Operation({});
  return () => operation.pace();
}
