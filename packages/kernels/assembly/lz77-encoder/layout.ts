// The large buffers. Static data stays below the first, and a page that is never touched costs nothing.

const MEBIBYTE: usize = 1024 * 1024;

/** A match takes four bytes of a block or more, so a block's 32,768 fit. */
export const MATCHES: usize = MEBIBYTE;
export const LITERALS: usize = MATCHES + MEBIBYTE / 2;
/** By hash, the last address that had it: up to 18 bits for the first table, and 20 for the second. */
export const LATEST_LONG: usize = 2 * MEBIBYTE;
export const LATEST: usize = 4 * MEBIBYTE;
/** No offset is as large as this address. So an empty slot, which holds 0, is out of reach and needs no test. */
export const DATA: usize = 8 * MEBIBYTE;
