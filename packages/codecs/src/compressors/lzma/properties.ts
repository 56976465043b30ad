import { ArchiveError } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";

/** How many bits of its surroundings choose the probabilities for a packet: lc, lp and pb in the specification. */
export interface ContextBits {
  previousByte: number;
  literalPosition: number;
  position: number;
}

/** What every common encoder uses, and all that lzip allows. */
export const USUAL_CONTEXT_BITS: ContextBits = { previousByte: 3, literalPosition: 0, position: 2 };

export const SMALLEST_DICTIONARY = 4096;

/** In LZMA2, `previousByte` and `literalPosition` add up to no more. */
export const MOST_LZMA2_LITERAL_BITS = 4;

const PROPERTIES_SIZE = 5;
const LARGEST_CONTEXT_BYTE = 9 * 5 * 5 - 1;
const LARGEST_DICTIONARY_BYTE = 40;

export function damaged(cause: string): ArchiveError {
  return new ArchiveError("corrupt", `the LZMA data is damaged: ${cause}`);
}

export function parseContextByte(byte: number): ContextBits {
  if (byte > LARGEST_CONTEXT_BYTE) throw damaged("its properties are not valid");
  return { previousByte: byte % 9, literalPosition: Math.floor(byte / 9) % 5, position: Math.floor(byte / 45) };
}

export function contextByteOf({ previousByte, literalPosition, position }: ContextBits): number {
  return position * 45 + literalPosition * 9 + previousByte;
}

export function parseProperties(properties: Uint8Array): { contextBits: ContextBits; dictionarySize: number } {
  if (properties.length < PROPERTIES_SIZE) throw damaged("its properties are too short");
  return { contextBits: parseContextByte(properties[0]), dictionarySize: viewOf(properties).getUint32(1, true) };
}

/** The five bytes that describe an LZMA stream with the usual context bits. */
export function lzmaProperties(dictionarySize: number): Uint8Array {
  const properties = Uint8Array.of(contextByteOf(USUAL_CONTEXT_BITS), 0, 0, 0, 0);
  viewOf(properties).setUint32(1, dictionarySize, true);
  return properties;
}

/** LZMA2 states its dictionary in one byte, which counts 4 KiB, 6 KiB, 8 KiB, 12 KiB and so on up to 4 GiB. */
export function parseDictionaryByte(byte: number): number {
  if (!(byte <= LARGEST_DICTIONARY_BYTE)) throw damaged("its dictionary size is not valid");
  return (2 + (byte & 1)) * 2 ** ((byte >> 1) + 11);
}

/** The byte for the smallest dictionary that holds `size`. */
export function dictionaryByteOf(size: number): number {
  let byte = 0;
  while (parseDictionaryByte(byte) < size) byte++;
  return byte;
}
