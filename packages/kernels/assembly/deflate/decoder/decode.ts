// Decodes raw deflate (RFC 1951), and stops and resumes at any byte of input or output.
import { WINDOW_SIZE } from "../rfc1951";
import { giveBack } from "./bits";
import {
  copyStoredBytes,
  readBlockType,
  readCodeLengths,
  readCounts,
  readHeaderCode,
  readStoredLength,
} from "./blocks";
import { copyMatch, decodeSymbol } from "./careful";
import { decodeQuickly, hasMargins, preparePatterns } from "./fast";
import { cursor, FIELDS_SIZE, STATE, Status, Step, state } from "./state";

// Small enough to stay in the processor's cache, and for a call on the worst input to be short.
export const INFLATE_INPUT_SIZE: usize = 64 * 1024;
export const INFLATE_OUTPUT_SIZE: usize = 256 * 1024;
export const INFLATE_INPUT: usize = memory.data(i32(INFLATE_INPUT_SIZE), 64);
/** The host keeps the stream's last WINDOW_SIZE bytes just before this. */
export const INFLATE_OUTPUT: usize = memory.data(i32(WINDOW_SIZE) + i32(INFLATE_OUTPUT_SIZE), 64) + WINDOW_SIZE;

preparePatterns();

/** Starts a new stream. Every table is built anew before it is read. */
export function startInflate(): void {
  memory.fill(STATE, 0, FIELDS_SIZE);
}

/** For a stream that is entered inside a byte: the rest of that byte. */
export function primeInflate(bits: u32, count: u32): void {
  state.bits = bits;
  state.bitCount = count;
}

export function stopAtBlockEnd(stops: bool): void {
  state.stopsAtBlockEnd = stops;
}

/** Between two blocks, how many bits of the input are taken but not used. Anywhere else, -1. */
export function spareBits(): i32 {
  return state.step === Step.BlockType ? i32(state.bitCount) : -1;
}

/**
 * Decodes from `input` to `output` until one ends or the stream does. The stream's earlier output starts at `history`.
 * Nothing is read past `inputEnd` or written past `outputEnd`. Input that is not consumed must be given again.
 */
export function inflate(input: usize, inputEnd: usize, history: usize, output: usize, outputEnd: usize): Status {
  cursor.input = input;
  cursor.inputEnd = inputEnd;
  cursor.history = history;
  cursor.output = output;
  cursor.outputEnd = outputEnd;
  let status = Status.Continue;
  while (status === Status.Continue) status = advance(input);
  if (status !== Status.NeedsInput) giveBack(input);
  return status;
}

export function inputPosition(): usize {
  return cursor.input;
}

export function outputPosition(): usize {
  return cursor.output;
}

function advance(inputStart: usize): Status {
  switch (state.step) {
    case Step.BlockType:
      return readBlockType();
    case Step.StoredLength:
      return readStoredLength(inputStart);
    case Step.StoredBytes:
      return copyStoredBytes();
    case Step.Counts:
      return readCounts();
    case Step.HeaderCode:
      return readHeaderCode();
    case Step.CodeLengths:
      return readCodeLengths();
    case Step.Symbols:
      return decodeSymbols();
    default:
      return Status.Finished;
  }
}

function decodeSymbols(): Status {
  if (state.left > 0) return copyMatch();
  if (hasMargins()) decodeQuickly();
  return decodeSymbol();
}
