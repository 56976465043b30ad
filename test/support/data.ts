export const bytesOf = (text) => new TextEncoder().encode(text);
export const textOf = (bytes) => new TextDecoder().decode(bytes);

/** Joins bytes and strings of one character per byte. */
export const join = (...parts) =>
  new Uint8Array(Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part, "latin1") : part))));

/** Compares quickly: `toEqual` takes seconds over a megabyte. */
export const sameBytes = (a, b) => Buffer.compare(a, b) === 0;

/** A seeded generator of whole numbers below its argument. */
export function seededRandom(seed = 1) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  return (below) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % below;
  };
}

/** Bytes that do not compress. */
export function noise(length, seed = 1) {
  const random = seededRandom(seed);
  return new Uint8Array(length).map(() => random(256));
}

/** Bytes that compress about as text does. */
export function prose(length, seed = 1) {
  const random = seededRandom(seed);
  const words = Array.from({ length: 500 }, () => random(36 ** (2 + random(5))).toString(36));
  let text = "";
  while (text.length < length) text += words[random(1 + random(500))] + (random(12) ? " " : "\n");
  return bytesOf(text.slice(0, length));
}

/** A stream that cannot seek, with chunks of the given sizes in rotation. */
export async function* inChunks(bytes, sizes = [1]) {
  for (let at = 0, i = 0; at < bytes.length; at += sizes[i++ % sizes.length]) {
    yield bytes.subarray(at, at + sizes[i % sizes.length]);
  }
}

export async function gather(chunks) {
  const pieces = [];
  for await (const chunk of chunks) pieces.push(new Uint8Array(chunk));
  return join(...pieces);
}

export function flipped(bytes, offset, mask = 0xff) {
  const copy = new Uint8Array(bytes);
  copy[offset < 0 ? copy.length + offset : offset] ^= mask;
  return copy;
}
