const POLYNOMIAL = 0xa001;

/** Row `n`, of 256 entries, is the effect of a byte that has `n` more behind it. */
const TABLE = new Uint16Array(4 * 256);
for (let index = 0; index < TABLE.length; index++) {
  let crc = index < 256 ? index : TABLE[index - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? POLYNOMIAL : 0);
  TABLE[index] = crc;
}

/** CRC-16/ARC, as LHA uses it. Pass the last result to go on with more bytes. */
export function crc16(bytes: Uint8Array, previous = 0): number {
  let crc = previous;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc =
      TABLE[768 + (bytes[at] ^ (crc & 0xff))] ^
      TABLE[512 + (bytes[at + 1] ^ (crc >> 8))] ^
      TABLE[256 + bytes[at + 2]] ^
      TABLE[bytes[at + 3]];
  }
  for (; at < bytes.length; at++) crc = (crc >> 8) ^ TABLE[(crc ^ bytes[at]) & 0xff];
  return crc;
}
