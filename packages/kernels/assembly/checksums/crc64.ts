import { read32 } from "../shared/unaligned";

/** That of ECMA-182, reflected. */
const POLYNOMIAL: u64 = (u64(0xc96c5795) << 32) | 0xd7870f42;
const STEP: u32 = 16;

/** Table n gives the CRC of a byte that is followed by n zeros. */
const TABLES: usize = memory.data(STEP * 256 * 8, 8);

/** @inline */
function lookUp(table: u32, byte: u32): u64 {
  return load<u64>(TABLES + (table << 11) + ((byte & 0xff) << 3));
}

/** The CRC of four bytes that are followed by `zeros`. @inline */
function ofWord(word: u32, zeros: u32): u64 {
  return (
    lookUp(zeros + 3, word) ^ lookUp(zeros + 2, word >> 8) ^ (lookUp(zeros + 1, word >> 16) ^ lookUp(zeros, word >> 24))
  );
}

/** Continues the CRC that is stored at `sum`. */
export function addToCrc64(sum: usize, start: usize, length: usize): void {
  if (lookUp(0, 1) === 0) buildTables();
  const end = start + length;
  let crc = ~load<u64>(sum);
  let at = start;
  for (; at + STEP <= end; at += STEP) {
    // The second half does not wait for the step before.
    const ofSecondHalf = ofWord(read32(at + 8), 4) ^ ofWord(read32(at + 12), 0);
    crc = ofSecondHalf ^ (ofWord(read32(at) ^ u32(crc), 12) ^ ofWord(read32(at + 4) ^ u32(crc >> 32), 8));
  }
  for (; at < end; at++) crc = lookUp(0, u32(crc) ^ load<u8>(at)) ^ (crc >> 8);
  store<u64>(sum, ~crc);
}

function buildTables(): void {
  for (let i: u32 = 0; i < STEP * 256; i++) {
    let crc = i < 256 ? u64(i) : load<u64>((i - 256) << 3, TABLES);
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? POLYNOMIAL : 0);
    store<u64>(i << 3, crc, TABLES);
  }
}
