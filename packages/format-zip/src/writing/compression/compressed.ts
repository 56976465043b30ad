import { hasMagic } from "@raft-archive/core";

const MAGICS: readonly (readonly [magic: string, offset?: number])[] = [
  ["\x1f\x8b"],
  ["BZh"],
  ["\xfd7zXZ"],
  ["\x28\xb5\x2f\xfd"],
  ["LZIP"],
  ["7z\xbc\xaf"],
  ["Rar!"],
  ["PK\x03\x04"],
  ["\x89PNG"],
  ["\xff\xd8\xff"],
  ["GIF8"],
  ["WEBP", 8],
  ["ftyp", 4],
  ["\x1a\x45\xdf\xa3"],
  ["OggS"],
  ["fLaC"],
  ["ID3"],
  ["wOFF"],
  ["wOF2"],
];

const SAMPLES = 8192;
/** Bits in a byte. Above this, deflate gains about one part in a hundred at most. */
const DENSE_ENTROPY = 7.93;

/**
 * Whether content that starts with `block` is not worth deflating. The magic alone would not do, as a zip or a PNG
 * may be stored; nor would the spread of bytes, as evenly spread ones may still repeat.
 */
export function isCompressed(block: Uint8Array): boolean {
  return block.length >= SAMPLES && MAGICS.some(([magic, offset]) => hasMagic(block, magic, offset)) && isDense(block);
}

/** Whether the bytes are spread as evenly as those of compressed data. */
export function isDense(block: Uint8Array): boolean {
  const counts = new Uint16Array(256);
  for (let i = 0; i < SAMPLES; i++) counts[block[Math.floor((i * block.length) / SAMPLES)]]++;
  const entropy = counts.reduce(
    (sum, count) => (count ? sum - (count / SAMPLES) * Math.log2(count / SAMPLES) : sum),
    0,
  );
  return entropy > DENSE_ENTROPY;
}
