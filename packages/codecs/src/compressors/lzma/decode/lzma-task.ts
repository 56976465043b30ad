import type { Limits } from "@raft-archive/core";
import { type StepServer, serveSteps } from "../../../threads/steps.ts";
import { LARGEST_PACKET } from "../model.ts";
import { type ContextBits, damaged } from "../properties.ts";
import { PacketDecoder } from "./packets.ts";

export interface Settings {
  contextBits: ContextBits;
  dictionarySize: number;
  size: number;
  rangeHeader: Uint8Array;
  limits: Limits;
}

/** What has arrived of the stream and is not yet used. It may go on past the stream's end. */
export interface Input {
  bytes: Uint8Array;
  /** Only at the very end of the input may a packet begin that might not fit. */
  isAll: boolean;
}

export interface Progress {
  /** More than there was, if the input is cut. */
  consumed: number;
  produced: number;
  hasEnded: boolean;
}

export async function createDecoder(settings: Settings): Promise<StepServer<Input, Progress>> {
  const { contextBits, dictionarySize, size, rangeHeader, limits } = settings;
  const packets = await PacketDecoder.open(contextBits.previousByte + contextBits.literalPosition, limits);
  packets.resetDictionary(Math.min(dictionarySize, size));
  packets.resetModel(contextBits);
  packets.startRange(rangeHeader);
  let left = size;

  /** Once the stream has its size, a step without output looks for the marker that it may have too. */
  function* decode({ bytes, isAll }: Input): Generator<Uint8Array, Progress> {
    const isFull = left === 0;
    if (isFull && packets.isWithinMatch) throw damaged("it goes on past its stated size");
    if (isFull && packets.isSettled) return { consumed: 0, produced: 0, hasEnded: true };
    packets.feed(bytes);
    const piece = isFull ? packets.readLastPacket() : packets.decode(left, bytes.length - (isAll ? 0 : LARGEST_PACKET));
    const { consumed, hasMetEndMarker } = packets;
    if (consumed > bytes.length) return { consumed, produced: 0, hasEnded: false };
    yield piece;
    left -= piece.length;
    if (isFull && !hasMetEndMarker) throw damaged("it goes on past its stated size");
    if (hasMetEndMarker && left > 0 && size !== Infinity) throw damaged("it ends before its stated size");
    if (hasMetEndMarker && !packets.isSettled) throw damaged("its last bytes are not valid");
    const isComplete = left === 0 && packets.isSettled && !packets.isWithinMatch;
    return { consumed, produced: piece.length, hasEnded: hasMetEndMarker || isComplete };
  }

  return serveSteps({ decode, close: () => packets.close() });
}
