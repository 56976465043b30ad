// The header of each block, and stored blocks.
import {
  DISTANCE_SYMBOLS,
  DYNAMIC_BLOCK,
  END_OF_BLOCK,
  FEWEST_HEADER_SYMBOLS,
  FIRST_LENGTH_SYMBOL,
  FIXED_BLOCK,
  FIXED_DISTANCE_BITS,
  FIXED_DISTANCE_SYMBOLS,
  FIXED_LITLEN_SYMBOLS,
  fixedLitlenBits,
  HEADER_SYMBOLS,
  headerSymbolAt,
  LITLEN_SYMBOLS,
  REPEAT_LAST,
  STORED_BLOCK,
  shortestRun,
} from "../rfc1951";
import { drop, giveBack, has, refill, take } from "./bits";
import { Alphabet, bitsOf, buildCode, HEADER_BITS, lookUpShort, valueIn } from "./codes";
import { cursor, DISTANCE_CODE, HEADER_CODE, LENGTHS, LITLEN_CODE, Status, Step, state } from "./state";

function goTo(step: Step): Status {
  state.step = step;
  return Status.Continue;
}

export function endBlock(): Status {
  if (state.isLastBlock) return goTo(Step.Finished);
  state.step = Step.BlockType;
  return state.stopsAtBlockEnd ? Status.BlockEnded : Status.Continue;
}

export function readBlockType(): Status {
  if (!has(3)) return Status.NeedsInput;
  state.isLastBlock = take(1) === 1;
  const type = take(2);
  if (type === DYNAMIC_BLOCK) return goTo(Step.Counts);
  if (type === FIXED_BLOCK) return useFixedCodes();
  if (type !== STORED_BLOCK) return Status.BadBlockType;
  drop(state.bitCount & 7);
  return goTo(Step.StoredLength);
}

export function readStoredLength(inputStart: usize): Status {
  if (!has(32)) return Status.NeedsInput;
  state.left = take(16);
  if ((take(16) ^ state.left) !== 0xffff) return Status.BadStoredLength;
  // Bits from earlier calls were all part of the length, so this leaves none.
  giveBack(inputStart);
  return goTo(Step.StoredBytes);
}

export function copyStoredBytes(): Status {
  const length = min(state.left, u32(min(cursor.inputEnd - cursor.input, cursor.outputEnd - cursor.output)));
  memory.copy(cursor.output, cursor.input, length);
  cursor.input += length;
  cursor.output += length;
  state.left -= length;
  if (state.left === 0) return endBlock();
  return cursor.input === cursor.inputEnd ? Status.NeedsInput : Status.NeedsRoom;
}

function useFixedCodes(): Status {
  // A stream may be nothing but tiny fixed blocks.
  if (state.hasFixedCodes) return goTo(Step.Symbols);
  for (let symbol: u32 = 0; symbol < FIXED_LITLEN_SYMBOLS; symbol++)
    store<u8>(symbol, fixedLitlenBits(symbol), LENGTHS);
  memory.fill(LENGTHS + FIXED_LITLEN_SYMBOLS, u8(FIXED_DISTANCE_BITS), FIXED_DISTANCE_SYMBOLS);
  state.hasFixedCodes = true;
  return useCodes(FIXED_LITLEN_SYMBOLS, FIXED_DISTANCE_SYMBOLS);
}

function useCodes(litlenCount: u32, distanceCount: u32): Status {
  if (load<u8>(END_OF_BLOCK, LENGTHS) === 0) return Status.NoEndCode;
  if (!buildCode(LITLEN_CODE, Alphabet.Litlen, LENGTHS, litlenCount)) return Status.BadCodeLengths;
  if (!buildCode(DISTANCE_CODE, Alphabet.Distance, LENGTHS + litlenCount, distanceCount)) return Status.BadCodeLengths;
  return goTo(Step.Symbols);
}

export function readCounts(): Status {
  if (!has(5 + 5 + 4)) return Status.NeedsInput;
  state.litlenCount = FIRST_LENGTH_SYMBOL + take(5);
  state.distanceCount = 1 + take(5);
  state.headerCount = FEWEST_HEADER_SYMBOLS + take(4);
  if (state.litlenCount > LITLEN_SYMBOLS || state.distanceCount > DISTANCE_SYMBOLS) return Status.TooManySymbols;
  memory.fill(LENGTHS, 0, HEADER_SYMBOLS);
  state.lengthsRead = 0;
  state.hasFixedCodes = false;
  return goTo(Step.HeaderCode);
}

export function readHeaderCode(): Status {
  while (state.lengthsRead < state.headerCount) {
    if (!has(3)) return Status.NeedsInput;
    store<u8>(headerSymbolAt(state.lengthsRead++), take(3), LENGTHS);
  }
  if (!buildCode(HEADER_CODE, Alphabet.Header, LENGTHS, HEADER_SYMBOLS)) return Status.BadCodeLengths;
  state.lengthsRead = 0;
  return goTo(Step.CodeLengths);
}

export function readCodeLengths(): Status {
  const total = state.litlenCount + state.distanceCount;
  while (state.lengthsRead < total) {
    refill();
    const entry = lookUpShort(HEADER_CODE, HEADER_BITS, state.bits);
    if (bitsOf(entry) > state.bitCount) return Status.NeedsInput;
    const symbol = entry >> 16;
    if (symbol < REPEAT_LAST) store<u8>(state.lengthsRead++, symbol, LENGTHS);
    else if (!addRun(symbol, shortestRun(symbol) + valueIn(entry, state.bits) - symbol, total)) return Status.BadRun;
    drop(bitsOf(entry));
  }
  return useCodes(state.litlenCount, state.distanceCount);
}

function addRun(symbol: u32, count: u32, total: u32): bool {
  const at = LENGTHS + state.lengthsRead;
  if (state.lengthsRead + count > total || (symbol === REPEAT_LAST && at === LENGTHS)) return false;
  memory.fill(at, symbol === REPEAT_LAST ? load<u8>(at - 1) : 0, count);
  state.lengthsRead += count;
  return true;
}
