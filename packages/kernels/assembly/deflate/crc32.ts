// The CRC-32 of gzip and zip.
//
// WebAssembly has no carry-less multiply. But x^300 + x^155 + x^117 + x^89 + 1 is a multiple of the CRC's polynomial,
// and stays one when every exponent is doubled. So a word of the message can be cancelled, without changing the CRC,
// by adding it to the four words that lie 145, 183, 211 and 300 words later. Cancelling all but the last 300 words
// takes nothing but vector XORs, and tables do the rest.
import { read32 } from "../shared/unaligned";

const POLYNOMIAL: u32 = 0xedb88320;

// Shorter words leave less to the tables, but are read back before the processor has finished storing them.
const WORD: usize = 4;
const LAG_A: usize = 145 * WORD;
const LAG_B: usize = 183 * WORD;
const LAG_C: usize = 211 * WORD;
const SPAN: usize = 300 * WORD;

const STRIP: usize = 8192;
/** The last SPAN bytes that were cancelled, then room for a strip or for the remainder. */
const HISTORY: usize = memory.data(i32(SPAN + STRIP), 16);
const CURRENT: usize = HISTORY + SPAN;

/** Table n gives the CRC of a byte that is followed by n zeros. */
const TABLES: usize = memory.data(8 * 256 * 4, 16);

/** Continues the CRC `previous` over more bytes. */
export function crc32(start: usize, length: usize, previous: u32): u32 {
  if (lookUp(0, 1) === 0) buildTables();
  if (!ASC_FEATURE_SIMD || length < 2 * SPAN) return ~byTables(start, length, ~previous);
  const cancelled = (length - SPAN) & ~15;
  memory.fill(HISTORY, 0, SPAN);
  // This place is read only for the first word, at the longest lag, so the starting value is added to that alone.
  store<u32>(HISTORY, ~previous);
  for (let done: usize = 0; done < cancelled; done += STRIP) cancel(start + done, min(STRIP, cancelled - done));
  return ~ofRemainder(start + cancelled, length - cancelled);
}

/** What the earlier words add to the vector at `offset` of the strip. @inline */
function carriedTo(offset: usize): v128 {
  const near = v128.xor(v128.load(offset, CURRENT - LAG_A), v128.load(offset, CURRENT - LAG_B));
  return v128.xor(near, v128.xor(v128.load(offset, CURRENT - LAG_C), v128.load(offset, CURRENT - SPAN)));
}

function cancel(start: usize, length: usize): void {
  for (let i: usize = 0; i < length; i += 16) v128.store(i, v128.xor(v128.load(start + i), carriedTo(i)), CURRENT);
  memory.copy(HISTORY, HISTORY + length, SPAN);
}

function ofRemainder(start: usize, length: usize): u32 {
  // The remainder's own words are not cancelled, so they carry nothing on.
  memory.fill(CURRENT, 0, SPAN);
  const remainder = CURRENT + SPAN;
  memory.copy(remainder, start, length);
  for (let i: usize = 0; i < SPAN; i += 16) v128.store(remainder + i, v128.xor(v128.load(remainder + i), carriedTo(i)));
  return byTables(remainder, length, 0);
}

/** @inline */
function lookUp(table: u32, byte: u32): u32 {
  return load<u32>(TABLES + (table << 10) + ((byte & 0xff) << 2));
}

function byTables(start: usize, length: usize, initial: u32): u32 {
  const end = start + length;
  let crc = initial;
  let at = start;
  for (; at + 8 <= end; at += 8) {
    const low = read32(at) ^ crc;
    const high = read32(at + 4);
    const ofHigh = lookUp(3, high) ^ lookUp(2, high >> 8) ^ (lookUp(1, high >> 16) ^ lookUp(0, high >> 24));
    crc = ofHigh ^ (lookUp(7, low) ^ lookUp(6, low >> 8)) ^ (lookUp(5, low >> 16) ^ lookUp(4, low >> 24));
  }
  for (; at < end; at++) crc = lookUp(0, crc ^ load<u8>(at)) ^ (crc >> 8);
  return crc;
}

function buildTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = (value >> 1) ^ (value & 1 ? POLYNOMIAL : 0);
    store<u32>(byte << 2, value, TABLES);
  }
  for (let i: u32 = 256; i < 8 * 256; i++) {
    const shorter = load<u32>((i - 256) << 2, TABLES);
    store<u32>(i << 2, lookUp(0, shorter) ^ (shorter >> 8), TABLES);
  }
}
