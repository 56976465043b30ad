// Loads and stores at any address. A plain `load<u32>` promises an aligned one, and the JavaScript fallback relies on it.

/** @inline */
export function read16(at: usize): u32 {
  return load<u16>(at, 0, 1);
}

/** @inline */
export function read32(at: usize): u32 {
  return load<u32>(at, 0, 1);
}

/** @inline */
export function read64(at: usize): u64 {
  return load<u64>(at, 0, 1);
}

/** @inline */
export function write16(at: usize, value: u32): void {
  store<u16>(at, value, 0, 1);
}

/** @inline */
export function write32(at: usize, value: u32): void {
  store<u32>(at, value, 0, 1);
}

/** @inline */
export function write64(at: usize, value: u64): void {
  store<u64>(at, value, 0, 1);
}
