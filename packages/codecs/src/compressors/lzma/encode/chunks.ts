import * as chunk from "../lzma2-chunk.ts";
import { LARGEST_PACKET, MAX_MATCH } from "../model.ts";
import { contextByteOf, USUAL_CONTEXT_BITS } from "../properties.ts";
import type { Compressor } from "./compressor.ts";

/** A coded chunk's header is up to this much longer than a stored one's. */
const EXTRA_HEADER = 3;
// The last packet of a chunk may pass either mark. A chunk that is stored instead must fit in 64 KiB too.
const FULL_INPUT = 2 * 1024 * 1024 - MAX_MATCH;
const FULL_OUTPUT = 64 * 1024 - LARGEST_PACKET - EXTRA_HEADER;

/** Codes `block`, which the compressor holds, as LZMA2 chunks that depend on nothing before them, without an end byte. */
export async function codeChunks(
  compressor: Compressor,
  block: Uint8Array,
  pace: () => unknown,
): Promise<Uint8Array[]> {
  const output: Uint8Array[] = [];
  let nextCoded = chunk.CODED_WITH_NEW_DICTIONARY;
  while (compressor.position < block.length) {
    const start = compressor.position;
    const end = Math.min(start + FULL_INPUT, block.length);
    while (compressor.position < end && compressor.finishedLength < FULL_OUTPUT) {
      compressor.advance(end, FULL_OUTPUT);
      await pace();
    }
    const plain = block.subarray(start, compressor.position);
    const coded = compressor.finish();
    if (coded.length + EXTRA_HEADER < plain.length) {
      const properties = nextCoded >= chunk.CODED_WITH_NEW_PROPERTIES ? [contextByteOf(USUAL_CONTEXT_BITS)] : [];
      const control = nextCoded | ((plain.length - 1) >> 16);
      output.push(Uint8Array.of(control, ...lengthBytes(plain), ...lengthBytes(coded), ...properties), coded);
      nextCoded = chunk.CODED;
    } else {
      const control = start === 0 ? chunk.STORED_WITH_NEW_DICTIONARY : chunk.STORED;
      output.push(Uint8Array.of(control, ...lengthBytes(plain)), plain);
      // The decoder never sees the packets that the model has just learnt from.
      compressor.resetModel();
      nextCoded =
        nextCoded >= chunk.CODED_WITH_NEW_PROPERTIES ? chunk.CODED_WITH_NEW_PROPERTIES : chunk.CODED_WITH_NEW_STATE;
    }
  }
  return output;
}

function lengthBytes({ length }: Uint8Array): number[] {
  return [((length - 1) >> 8) & 0xff, (length - 1) & 0xff];
}
