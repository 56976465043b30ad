// A decoder that can live on a worker takes its stream in steps, which the calling thread cuts.
import { ArchiveError } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { Spares } from "./spares.ts";

export const CHUNK_SIZE: number = 1024 * 1024;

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
  const spares = new Spares(CHUNK_SIZE);
  let failure: Decoded["failure"];
  return {
    decode(job, spareBuffers) {
      for (const spare of spareBuffers) spares.giveBack(spare);
      const chunks: Uint8Array[] = [];
      try {
        for (const output = decoder.decode(job); !failure; ) {
          const { done, value } = output.next();
          if (done) return { chunks, value };
          if (value.length === 0) continue;
          // A short piece in a long buffer would hold more memory than is counted for it.
          const chunk = value.length < CHUNK_SIZE / 2 ? new Uint8Array(value.length) : spares.take(value.length);
          chunk.set(value);
          chunks.push(chunk);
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
