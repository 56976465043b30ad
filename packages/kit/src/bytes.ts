import { hasMagic } from "@raft-archive/core";

/** The first position of `magic` at or after `from`, or -1. */
export function findMagic(bytes: Uint8Array, magic: string, from = 0): number {
  const first = magic.charCodeAt(0);
  let at = bytes.indexOf(first, from);
  while (at >= 0 && !hasMagic(bytes, magic, at)) at = bytes.indexOf(first, at + 1);
  return at;
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** How many bytes take `length` to the next multiple of `unit`. */
export function paddingFor(length: number, unit: number): number {
  return (unit - (length % unit)) % unit;
}
