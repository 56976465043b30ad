import type { OutputCallbacks } from "@raft-archive/core";
import type { NodeWritable, OpenOutput } from "@raft-archive/core/internal";

/** The stream is ended with the archive, unless it is the process's own. */
export function openStreamOutput(stream: NodeWritable): OpenOutput {
  const isStdout = "_isStdio" in stream;
  return { kind: isStdout ? "stdout" : "stream", callbacks: callbacksOf(stream, !isStdout) };
}

function callbacksOf(stream: NodeWritable, ownsEnd: boolean): OutputCallbacks {
  // A destroyed stream may never call back, so its events settle the pending call too.
  let failure = (stream as { errored?: Error | null }).errored ?? undefined;
  let rejectPending: (error: Error) => void = () => {};
  const fail = (error?: Error): void => {
    failure ??= error instanceof Error ? error : new Error("the stream was closed");
    rejectPending(failure);
  };
  stream.on("error", fail);
  stream.on("close", fail);
  const call = (start: (done: (error?: Error | null) => void) => void): Promise<void> =>
    new Promise((resolve, reject) => {
      if (failure) return reject(failure);
      rejectPending = reject;
      start((error) => (error ? reject(error) : resolve()));
    });
  return {
    write: (bytes) => call((done) => stream.write(bytes, done)),
    close: () => (ownsEnd ? call((done) => stream.end(done)) : undefined),
    abort(reason) {
      if (ownsEnd) stream.destroy(reason instanceof Error ? reason : undefined);
    },
  };
}
