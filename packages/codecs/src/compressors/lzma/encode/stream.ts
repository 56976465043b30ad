import type { Encoder, MaybePromise, Sink } from "@raft-archive/core";
import type { Effort } from "../levels.ts";
import { Compressor } from "./compressor.ts";

/** One LZMA stream with an end marker, coded on this thread through a sliding buffer. */
export async function createStreamEncoder(
  sink: Sink,
  effort: Effort,
  pace: () => MaybePromise<void>,
): Promise<Encoder> {
  const capacity = effort.dictionarySize * 1.5;
  const compressor = await Compressor.open(effort, capacity);

  async function codeUntil(end: number): Promise<void> {
    while (compressor.position < end) {
      compressor.advance(end);
      await sink.write(compressor.takeSettled());
      await pace();
    }
  }

  return {
    async write(chunk) {
      for (let rest = chunk; rest.length > 0; ) {
        if (compressor.end === capacity) compressor.slide(effort.dictionarySize);
        const piece = rest.subarray(0, capacity - compressor.end);
        compressor.add(piece);
        rest = rest.subarray(piece.length);
        // The parser never meets the end of what has come so far, so that its choices do not depend on the chunks.
        await codeUntil(compressor.end - compressor.lookahead);
      }
    },
    async finish() {
      await codeUntil(compressor.end);
      await sink.write(compressor.finishWithMarker());
      compressor.close();
    },
  };
}
