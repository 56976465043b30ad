// One symbol at a time, with every check: for the ends of the buffers, the end of a block, and damage.
import { drop, refill } from "./bits";
import { endBlock } from "./blocks";
import { bitsOf, DISTANCE_BITS, IS_END, IS_LITERAL, IS_RARE, LITLEN_BITS, lookUp, valueIn } from "./codes";
import { cursor, DISTANCE_CODE, LITLEN_CODE, Status, state } from "./state";

export function decodeSymbol(): Status {
  refill();
  // Missing bits read as zeros. No code starts another, so an entry that takes no more than there are is the right one.
  const entry = lookUp(LITLEN_CODE, LITLEN_BITS, state.bits);
  if (bitsOf(entry) > state.bitCount) return Status.NeedsInput;
  if (entry & IS_LITERAL) return putLiteral(entry);
  if (!(entry & IS_RARE)) return decodeMatch(entry);
  if (!(entry & IS_END)) return Status.BadSymbol;
  drop(bitsOf(entry));
  return endBlock();
}

function putLiteral(entry: u32): Status {
  if (cursor.output === cursor.outputEnd) return Status.NeedsRoom;
  store<u8>(cursor.output++, entry >> 16);
  drop(bitsOf(entry));
  return Status.Continue;
}

function decodeMatch(lengthEntry: u32): Status {
  const rest = state.bits >> bitsOf(lengthEntry);
  const entry = lookUp(DISTANCE_CODE, DISTANCE_BITS, rest);
  const bits = bitsOf(lengthEntry) + bitsOf(entry);
  if (bits > state.bitCount) return Status.NeedsInput;
  if (entry & IS_RARE) return Status.BadSymbol;
  state.distance = valueIn(entry, rest);
  if (state.distance > u32(cursor.output - cursor.history)) return Status.TooFarBack;
  state.left = valueIn(lengthEntry, state.bits);
  drop(bits);
  return Status.Continue;
}

/** Copies as much of the match in hand as there is room for. */
export function copyMatch(): Status {
  const length = min(state.left, u32(cursor.outputEnd - cursor.output));
  const distance = state.distance;
  const end = cursor.output + length;
  for (let at = cursor.output; at < end; at++) store<u8>(at, load<u8>(at - distance));
  cursor.output = end;
  state.left -= length;
  return state.left === 0 ? Status.Continue : Status.NeedsRoom;
}
