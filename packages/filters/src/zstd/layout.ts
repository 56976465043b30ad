import { MAGIC, VERSION } from "../indexes.ts";

export const SKIPPABLE_HEADER_SIZE = 8;

// The seek table's frame. It ends in the number of frames, a byte of flags and a magic of its own.
export const TABLE_MAGIC = "\x5e\x2a\x4d\x18";
export const FOOTER_SIZE = 9;
export const HAS_CHECKSUMS = 0x80;
export const RESERVED_BITS = 0x7c;

/** The frame of entries: its magic, what its content starts with, and the offsets of two fields. */
export const ENTRIES: Readonly<{ frameMagic: string; signature: string; size: number; data: number }> = {
  frameMagic: "\x5d\x2a\x4d\x18",
  signature: MAGIC + String.fromCharCode(VERSION),
  size: 16,
  data: 20,
};
