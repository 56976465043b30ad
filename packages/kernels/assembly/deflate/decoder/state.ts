// All that a stream remembers between calls lies in one stretch of memory, so the host can put it aside and back.
import { FIXED_DISTANCE_SYMBOLS, FIXED_LITLEN_SYMBOLS } from "../rfc1951";
import { DISTANCE_BITS, HEADER_BITS, LITLEN_BITS, LONG_CODES_SIZE } from "./codes";

/** What comes next in the stream. */
export enum Step {
  BlockType,
  StoredLength,
  StoredBytes,
  Counts,
  HeaderCode,
  CodeLengths,
  Symbols,
  Finished,
}

/** Why a call returned. The host has the same numbers, and words for the kinds of damage. */
export enum Status {
  Continue,
  Finished,
  NeedsInput,
  NeedsRoom,
  BadBlockType,
  BadStoredLength,
  TooManySymbols,
  BadCodeLengths,
  BadRun,
  NoEndCode,
  BadSymbol,
  TooFarBack,
  /** No damage: the host asked to stop here. */
  BlockEnded,
}

@unmanaged
class State {
  /** Input that is taken but not yet used, next bit lowest. Above `bitCount` it is zero. */
  bits!: u64;
  bitCount!: u32;
  step!: Step;
  isLastBlock!: bool;
  hasFixedCodes!: bool;
  stopsAtBlockEnd!: bool;
  /** What is left to copy of a stored block or a match. */
  left!: u32;
  distance!: u32;
  litlenCount!: u32;
  distanceCount!: u32;
  headerCount!: u32;
  /** How many lengths of the header have been read. */
  lengthsRead!: u32;
}

export const FIELDS_SIZE: usize = 64;
const LENGTHS_SIZE: usize = FIXED_LITLEN_SYMBOLS + FIXED_DISTANCE_SYMBOLS;
const HEADER_CODE_SIZE: usize = LONG_CODES_SIZE + (4 << HEADER_BITS);
const LITLEN_CODE_SIZE: usize = LONG_CODES_SIZE + (4 << LITLEN_BITS);
const DISTANCE_CODE_SIZE: usize = LONG_CODES_SIZE + (4 << DISTANCE_BITS);

export const STATE_SIZE: usize = FIELDS_SIZE + LENGTHS_SIZE + HEADER_CODE_SIZE + LITLEN_CODE_SIZE + DISTANCE_CODE_SIZE;
export const STATE: usize = memory.data(i32(STATE_SIZE), 64);
/** A byte for each symbol: the length of its code. */
export const LENGTHS: usize = STATE + FIELDS_SIZE;
export const HEADER_CODE: usize = LENGTHS + LENGTHS_SIZE;
export const LITLEN_CODE: usize = HEADER_CODE + HEADER_CODE_SIZE;
export const DISTANCE_CODE: usize = LITLEN_CODE + LITLEN_CODE_SIZE;

export const state = changetype<State>(STATE);

/** Where one call stands in the host's buffers. */
@unmanaged
class Cursor {
  input!: usize;
  inputEnd!: usize;
  output!: usize;
  outputEnd!: usize;
  /** The first byte of this stream's output that is still there. No match may reach before it. */
  history!: usize;
}

export const cursor = changetype<Cursor>(memory.data(offsetof<Cursor>()));
