/** The position of the highest set bit. @inline */
export function highBit(value: u32): u32 {
  return 31 - clz(value);
}

/** `count` is below 32. @inline */
export function lowBits(value: u32, count: u32): u32 {
  return value & ~(u32.MAX_VALUE << count);
}

/** An element of an array of 32-bit words. @inline */
export function wordAt(array: usize, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

/** @inline */
export function setWord(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}

/** Returns the element as it was before. @inline */
export function addToWord(array: usize, index: u32, amount: u32): u32 {
  const value = wordAt(array, index);
  setWord(array, index, value + amount);
  return value;
}
