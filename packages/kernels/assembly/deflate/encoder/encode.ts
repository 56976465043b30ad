// Encodes raw deflate (RFC 1951). The output depends on nothing but the input, its dictionary and the level.
import { prepareFixedCode, writeBlock, writeStored } from "./blocks";
import { job, STRIP } from "./job";
import { NO_LINK, startLinks } from "./links";
import { output, padToByte, startOutput } from "./output";
import { parseStrip } from "./parse";
import { prepareLengthSymbols, SEQUENCES, STRIP_COUNTS, TABLE_SIZE } from "./sequences";
import { BLOCK_COUNTS, placeStrip } from "./split";
import { chooseTactics } from "./tactics";

export const DEFLATE_INPUT_SIZE: u32 = 1024 * 1024;
/** Room for the dictionary, and for where a link that leads nowhere points. */
const BEFORE_INPUT: u32 = NO_LINK + 1;
/** Room for the last vector that is compared, and for the grams of the last links. */
const AFTER_INPUT: u32 = 16;
/** The host puts the dictionary, of at most a window, just before this. */
export const DEFLATE_INPUT: u32 = u32(memory.data(BEFORE_INPUT + DEFLATE_INPUT_SIZE + AFTER_INPUT, 64)) + BEFORE_INPUT;
/** No block is longer than if it were stored. That adds at most six bytes a strip, a fifth of this margin. */
export const DEFLATE_OUTPUT: u32 = u32(memory.data(DEFLATE_INPUT_SIZE + DEFLATE_INPUT_SIZE / 256, 64));

prepareFixedCode();
prepareLengthSymbols();

export function startDeflate(dictionaryLength: u32, length: u32, level: u32): void {
  job.level = level;
  job.history = DEFLATE_INPUT - dictionaryLength;
  job.end = DEFLATE_INPUT + length;
  job.blockStart = DEFLATE_INPUT;
  job.parsed = DEFLATE_INPUT;
  job.nextSequence = SEQUENCES;
  // What an earlier input left here would change the last links.
  memory.fill(job.end, 0, AFTER_INPUT);
  startLinks(job.history);
  startOutput(DEFLATE_OUTPUT);
}

/** Call this until it returns false. No call is long, so the host can give other work a turn. */
export function deflateStrip(): bool {
  if (job.level === 0) return false;
  const start = job.parsed;
  const first = job.nextSequence;
  const end = min(start + STRIP, job.end);
  chooseTactics(start, end, BLOCK_COUNTS);
  memory.fill(STRIP_COUNTS, 0, TABLE_SIZE);
  parseStrip(end);
  placeStrip(start, first);
  return job.parsed < job.end;
}

/** Ends the stream, or else ends on a byte boundary, where another input's output can follow. Returns the length. */
export function finishDeflate(isLast: bool): u32 {
  if (job.level === 0) writeStored(DEFLATE_INPUT, job.end, isLast);
  else writeBlock(job.blockStart, job.end, job.nextSequence, BLOCK_COUNTS, isLast);
  if (!isLast && output.bitCount > 0) writeStored(job.end, job.end, false);
  padToByte();
  return output.at - DEFLATE_OUTPUT;
}
