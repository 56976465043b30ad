/** Where static data ends. The host grows the memory from here on. */
export function freeMemory(): usize {
  return (__heap_base + 63) & ~63;
}
