import { each } from "./driver.ts";

/** Bytes in pieces. What the library is given, it is done with before it takes the next. What it gives is yours. */
export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

const PIECE_SIZE = 256 * 1024;

/** Joins chunks, and returns a lone chunk as it is. */
export function concat(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const joined = new Uint8Array(chunks.reduce((total, chunk) => total + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    joined.set(chunk, offset);
    offset += chunk.length;
  }
  return joined;
}

/** The same bytes in a buffer of their own. A Node Buffer's `slice` would not copy. */
export function copyOf(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  return new Uint8Array(bytes);
}

/** The public edge, outwards: lent chunks become the receiver's own. What is at hand is copied at once. */
export function owned(chunks: Chunks): Chunks {
  return Array.isArray(chunks) ? chunks.map(copyOf) : copies(chunks);
}

async function* copies(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) if (chunk.length > 0) yield copyOf(chunk);
}

/** All the chunks in a buffer of their own. */
export async function collect(chunks: Chunks): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array[] = [];
  await each(chunks, (chunk) => pieces.push(copyOf(chunk)));
  return concat(pieces) as Uint8Array<ArrayBuffer>;
}

/** Views of `bytes` that are short enough for progress and an abort to be seen between them. */
export function* inPieces(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIECE_SIZE) yield bytes.subarray(at, at + PIECE_SIZE);
}

/** Whether `magic`, a string of one character per byte, stands at `offset`. */
export function hasMagic(bytes: Uint8Array, magic: string, offset = 0): boolean {
  for (let i = 0; i < magic.length; i++) {
    if (bytes[offset + i] !== magic.charCodeAt(i)) return false;
  }
  return true;
}

export function isAllZero(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 0) return false;
  }
  return true;
}

export function* zeros(length: number): Generator<Uint8Array> {
  const chunk = new Uint8Array(Math.min(length, PIECE_SIZE));
  for (let left = length; left > 0; left -= chunk.length) yield chunk.subarray(0, left);
}
