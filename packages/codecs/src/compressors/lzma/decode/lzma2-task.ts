import type { Limits } from "@raft-archive/core";
import { type StepServer, serveSteps } from "../../../threads/steps.ts";
import { LARGEST_PACKET, RANGE_HEADER_SIZE } from "../model.ts";
import { type ContextBits, damaged, MOST_LZMA2_LITERAL_BITS } from "../properties.ts";
import { PacketDecoder } from "./packets.ts";

export interface Chunk {
  /** Present if the chunk begins a dictionary. */
  dictionarySize?: number;
  /** Present if the chunk resets the model. */
  contextBits?: ContextBits;
  isStored: boolean;
  /** The decoded length. */
  length: number;
  body: Uint8Array;
  /** False if the input ends within the body. */
  isWhole: boolean;
}

export async function createDecoder(limits: Limits): Promise<StepServer<Chunk, void>> {
  const packets = await PacketDecoder.open(MOST_LZMA2_LITERAL_BITS, limits);
  return serveSteps({ decode: (chunk) => decodeChunk(packets, chunk), close: () => packets.close() });
}

/** Of a chunk that is not whole, this yields what lies safely before the cut, and leaves the error to the caller. */
function* decodeChunk(packets: PacketDecoder, chunk: Chunk): Generator<Uint8Array, void> {
  const { dictionarySize, contextBits, body, isWhole } = chunk;
  if (dictionarySize !== undefined) packets.resetDictionary(dictionarySize);
  if (chunk.isStored) {
    packets.store(body);
    yield body;
    return;
  }
  if (body.length < RANGE_HEADER_SIZE) return;
  if (contextBits) packets.resetModel(contextBits);
  packets.startRange(body.subarray(0, RANGE_HEADER_SIZE));
  const coded = body.subarray(RANGE_HEADER_SIZE);
  const lastStart = coded.length - (isWhole ? 0 : LARGEST_PACKET);
  packets.feed(coded);
  let left = chunk.length;
  while (left > 0 && packets.consumed <= lastStart) {
    const piece = packets.decode(left, lastStart);
    if (packets.hasMetEndMarker) throw damaged("a match lies outside the dictionary");
    left -= piece.length;
    yield piece;
  }
  if (isWhole && (packets.isWithinMatch || packets.consumed !== coded.length || !packets.isSettled)) {
    throw damaged("a chunk does not have its stated size");
  }
}
