// A decoder that can live on a worker takes its stream in steps, which the calling thread cuts.
import { ArchiveError } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/internal";
import { Spares } from "./spares.ts";

export interface StepDecoder<Job, Value> {
  /** Each piece may be overwritten once the next is asked for. */
  decode(job: Job): Generator<Uint8Array, Value>;
  close(): void;
}

/** What came of a step. A failure is data too, so that the output before it crosses between threads. */
export interface Decoded<Value = unknown> {
  chunks: Uint8Array[];
  value?: Value;
  failure?: Pick<ArchiveError, "code" | "message" | "offset" | "hint">;
}

export interface StepServer<Job, Value> {
  decode(job: Job, spareBuffers: Uint8Array<ArrayBuffer>[]): Decoded<Value>;
  close(): void;
}

/** After a failure the decoder is not run again, though later steps may already be on their way. */
export function serveSteps<Job, Value>(decoder: StepDecoder<Job, Value>): StepServer<Job, Value> {
  const spares = new Spares();
  let failure: Decoded["failure"];
  return {
    decode(job, spareBuffers) {
      spares.buffers.push(...spareBuffers.map(({ buffer }) => buffer));
      const chunks: Uint8Array[] = [];
      try {
        for (const output = decoder.decode(job); !failure; ) {
          const { done, value } = output.next();
          if (done) return { chunks, value };
          if (value.length > 0) chunks.push(spares.copyOf(value));
        }
      } catch (error) {
        if (!(error instanceof ArchiveError)) throw error;
        failure = { code: error.code, message: error.message, offset: error.offset, hint: error.hint };
      }
      return { chunks, failure };
    },
    close: () => decoder.close(),
  };
}

/** A consumer gives the event loop its turns between chunks, so a step without output gives an empty one. */
export function* outputOf({ chunks, failure }: Decoded): Generator<Uint8Array> {
  yield* chunks.length > 0 ? chunks : [NO_BYTES];
  if (failure) throw new ArchiveError(failure.code, failure.message, failure);
}
