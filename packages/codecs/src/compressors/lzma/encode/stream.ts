import type { Encoder, MaybePromise, Sink } from "@raft-archive/core";
import type { Effort } from "../levels.ts";
import { Compressor } from "./compressor.ts";
import { POSITION_CONTEXTS } from "./packet-encoder.ts";
import { LOOKAHEAD } from "./parser.ts";

/** One LZMA stream with an end marker, coded on this thread through a sliding buffer. */
export function createStreamEncoder(sink: Sink, effort: Effort, pace: () => MaybePromise<void>): Encoder {
  const { dictionarySize } = effort;
  const bytes = new Uint8Array(dictionarySize * 1.5);
  const compressor = new Compressor(bytes, 0, effort);
  const { finder, packets } = compressor;

  async function codeUntil(end: number): Promise<void> {
    while (compressor.position < end) {
      compressor.advance(end);
      await sink.write(packets.bits.takeSettled());
      await pace();
    }
  }

  function slide(): void {
    // Positions must keep their contexts.
    const count = (compressor.position - dictionarySize) & -POSITION_CONTEXTS;
    finder.slide(count);
    compressor.position -= count;
  }

  return {
    async write(chunk) {
      for (let rest = chunk; rest.length > 0; ) {
        if (finder.end === bytes.length) slide();
        const piece = rest.subarray(0, bytes.length - finder.end);
        bytes.set(piece, finder.end);
        finder.end += piece.length;
        rest = rest.subarray(piece.length);
        // The parser never meets the end of what has come so far, so that its choices do not depend on the chunks.
        await codeUntil(finder.end - LOOKAHEAD);
      }
    },
    async finish() {
      await codeUntil(finder.end);
      await sink.write(compressor.finishWithMarker());
    },
  };
}
