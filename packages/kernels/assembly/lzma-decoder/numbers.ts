import {
  ALIGN_BITS,
  ALIGNMENTS,
  BAND_BITS,
  BAND_WIDTH,
  FIRST_FAR_SLOT,
  FIRST_WIDE_SLOT,
  firstInSlot,
  HIGH_BAND,
  HIGH_BAND_BITS,
  IS_BEYOND_LOW,
  IS_BEYOND_MIDDLE,
  LOW_BANDS,
  lowBitsInSlot,
  MIDDLE_BANDS,
  MIN_MATCH,
  nearTree,
  reversed,
  SLOT_BITS,
  slotContext,
  slotTree,
} from "../shared/lzma";
import { readEvenBits, readFlag, readTree } from "./range";

/** @inline */
export function readLength(lengths: usize, positionContext: u32): u32 {
  const tree = lengths + 2 * BAND_WIDTH * positionContext;
  if (!readFlag(lengths + IS_BEYOND_LOW)) return MIN_MATCH + readTree(tree + LOW_BANDS, BAND_BITS);
  if (!readFlag(lengths + IS_BEYOND_MIDDLE)) return MIN_MATCH + BAND_WIDTH + readTree(tree + MIDDLE_BANDS, BAND_BITS);
  return MIN_MATCH + 2 * BAND_WIDTH + readTree(lengths + HIGH_BAND, HIGH_BAND_BITS);
}

/** @inline */
export function readDistance(length: u32): u32 {
  const slot = readTree(slotTree(slotContext(length)), SLOT_BITS);
  if (slot < FIRST_WIDE_SLOT) return slot;
  const lowBits = lowBitsInSlot(slot);
  const first = firstInSlot(slot);
  if (slot < FIRST_FAR_SLOT) return first | reversed(readTree(nearTree(slot), lowBits), lowBits);
  const middle = readEvenBits(lowBits - ALIGN_BITS) << ALIGN_BITS;
  return first | middle | reversed(readTree(ALIGNMENTS, ALIGN_BITS), ALIGN_BITS);
}
