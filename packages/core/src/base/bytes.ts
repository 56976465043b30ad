/** A value that may have to be awaited. */
export type MaybePromise<T> = T | Promise<T>;

/** Bytes in pieces. A piece is never changed after it is handed over, so a consumer may keep it. */
export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

const ZERO_CHUNK_SIZE = 256 * 1024;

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

export async function collect(chunks: Chunks): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  for await (const chunk of chunks) pieces.push(chunk);
  return concat(pieces);
}

/** Whether `magic`, a string of one character per byte, stands at `offset`. */
export function hasMagic(bytes: Uint8Array, magic: string, offset = 0): boolean {
  for (let i = 0; i < magic.length; i++) {
    if (bytes[offset + i] !== magic.charCodeAt(i)) return false;
  }
  return true;
}

/** The first position of `magic` at or after `from`, or -1. */
export function findMagic(bytes: Uint8Array, magic: string, from = 0): number {
  const first = magic.charCodeAt(0);
  let at = bytes.indexOf(first, from);
  while (at >= 0 && !hasMagic(bytes, magic, at)) at = bytes.indexOf(first, at + 1);
  return at;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

export function isAllZero(bytes: Uint8Array): boolean {
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 0) return false;
  }
  return true;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** How many bytes take `length` to the next multiple of `unit`. */
export function paddingFor(length: number, unit: number): number {
  return (unit - (length % unit)) % unit;
}

export function* zeros(length: number): Generator<Uint8Array> {
  const chunk = new Uint8Array(Math.min(length, ZERO_CHUNK_SIZE));
  for (let left = length; left > 0; left -= chunk.length) yield chunk.subarray(0, left);
}
