const POLYNOMIAL = 0xedb88320;

/** Below this, copying into the kernel costs what it saves. */
const SHORTEST_FOR_KERNEL = 512;

type Crc32 = (bytes: Uint8Array, previous: number) => number;

let kernel: Crc32 | undefined;

/** Once a caller has chosen WebAssembly, longer inputs use it. Nothing here may compile it unasked, or wait for it. */
export function adoptKernel(loaded: Crc32): void {
  kernel = loaded;
}

export const hasKernel = (): boolean => kernel !== undefined;

// Four tables of 256, so that four bytes take one step.
let tables: Int32Array | undefined;

function buildTables(): Int32Array {
  const table = new Int32Array(1024);
  for (let byte = 0; byte < 256; byte++) {
    let value = byte;
    for (let bit = 0; bit < 8; bit++) value = value & 1 ? POLYNOMIAL ^ (value >>> 1) : value >>> 1;
    table[byte] = value;
  }
  for (let i = 256; i < 1024; i++) table[i] = table[table[i - 256] & 0xff] ^ (table[i - 256] >>> 8);
  return table;
}

/** The CRC-32 of gzip and zip, unsigned. Pass the last result to continue over more bytes. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  if (kernel && bytes.length >= SHORTEST_FOR_KERNEL) return kernel(bytes, previous);
  tables ??= buildTables();
  const table = tables;
  let crc = ~previous;
  let i = 0;
  for (; i + 4 <= bytes.length; i += 4) {
    crc ^= bytes[i] | (bytes[i + 1] << 8) | (bytes[i + 2] << 16) | (bytes[i + 3] << 24);
    crc =
      table[768 + (crc & 0xff)] ^
      table[512 + ((crc >>> 8) & 0xff)] ^
      table[256 + ((crc >>> 16) & 0xff)] ^
      table[crc >>> 24];
  }
  for (; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
