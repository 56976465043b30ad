import {
  certainty,
  type Distribution,
  damaged,
  FIELDS,
  type Field,
  LITERAL_LENGTH,
  LONG_SEQUENCE_COUNT,
  MATCH_LENGTH,
  MAX_SEQUENCES,
  PREDEFINED,
  REPEATED,
  RLE,
} from "../format.ts";
import { RecentOffsets } from "../recent-offsets.ts";
import { type BlockCursor, bitsAt, findEndMark, MOST_BITS } from "./block-input.ts";
import { buildStates, extraBitsOf, readDistribution, stateBitsOf, successorOf, symbolOf } from "./fse.ts";

/** The sequences of the block in hand, three numbers each: literal length, match length, offset. */
export const sequences: Int32Array = new Int32Array(3 * MAX_SEQUENCES);

const TABLE_SIZE = 512;
const LITERAL_BASELINES = LITERAL_LENGTH.baselines;
const MATCH_BASELINES = MATCH_LENGTH.baselines;

/** The tables of the three fields, one after another. */
const states = new Int32Array(3 * TABLE_SIZE);
const firstStates = new Int32Array(3);
const distributionsInStates: Distribution[] = [];

export class SequencesDecoder {
  readonly #distributions: Distribution[] = [];
  readonly #recentOffsets = new RecentOffsets(1, 4, 8);

  /** Fills `sequences` from the rest of the block, and returns their count. */
  decode(cursor: BlockCursor): number {
    const count = readCount(cursor);
    if (count === 0) {
      if (cursor.at < cursor.end) throw damaged("a block has bytes after its end");
      return 0;
    }
    if (count > MAX_SEQUENCES) throw damaged("a block has too many sequences");
    const modes = cursor.byte();
    if ((modes & 3) !== 0) throw damaged("a block sets reserved bits");
    for (const [i, field] of FIELDS.entries()) {
      const mode = (modes >> (6 - 2 * i)) & 3;
      if (mode !== REPEATED) this.#distributions[i] = readTable(cursor, mode, field);
      const distribution = this.#distributions[i];
      if (!distribution) throw damaged("a block repeats an FSE table that was never given");
      if (distribution !== distributionsInStates[i]) buildStates(distribution, states, i * TABLE_SIZE, field.extraBits);
      distributionsInStates[i] = distribution;
    }
    let position = findEndMark(cursor.at, cursor.end);
    for (const [i, { accuracy }] of this.#distributions.entries()) {
      position -= accuracy;
      firstStates[i] = states[i * TABLE_SIZE + bitsAt(position, accuracy)];
    }
    if (decodeSequences(count, position, cursor.at * 8, this.#recentOffsets) !== cursor.at * 8) {
      throw damaged("the stream of sequences has the wrong length");
    }
    return count;
  }
}

function readCount(cursor: BlockCursor): number {
  const first = cursor.byte();
  if (first < 128) return first;
  if (first < 255) return ((first - 128) << 8) + cursor.byte();
  return LONG_SEQUENCE_COUNT + bitsAt(cursor.take(2) * 8, 16);
}

function readTable(cursor: BlockCursor, mode: number, field: Field): Distribution {
  if (mode === PREDEFINED) return field.predefined;
  if (mode !== RLE) return readDistribution(cursor, field.extraBits.length, field.maxAccuracy);
  const symbol = cursor.byte();
  if (symbol >= field.extraBits.length) throw damaged("a sequence has an unknown symbol");
  return certainty(symbol);
}

/** Reads backward from bit `top`. Returns where it stopped, which is `bottom` unless the data is damaged. */
function decodeSequences(count: number, top: number, bottom: number, recent: RecentOffsets): number {
  let position = top | 0;
  let literalState = firstStates[0];
  let offsetState = firstStates[1];
  let matchState = firstStates[2];
  const end = 3 * count;
  for (let at = 0; position >= bottom; ) {
    const offsetBits = extraBitsOf(offsetState);
    position = (position - offsetBits) | 0;
    let offsetValue = (1 << offsetBits) | bitsAt(position, offsetBits);
    if (offsetBits > MOST_BITS) {
      offsetValue = (1 << offsetBits) | (bitsAt(position + 16, offsetBits - 16) << 16) | bitsAt(position, 16);
    }
    position = (position - extraBitsOf(matchState)) | 0;
    const matchLength = (MATCH_BASELINES[symbolOf(matchState)] + bitsAt(position, extraBitsOf(matchState))) | 0;
    position = (position - extraBitsOf(literalState)) | 0;
    const literalLength = (LITERAL_BASELINES[symbolOf(literalState)] + bitsAt(position, extraBitsOf(literalState))) | 0;

    sequences[at] = literalLength;
    sequences[at + 1] = matchLength;
    sequences[at + 2] = recent.use(offsetValue, literalLength);
    at += 3;
    if (at === end) break;

    position = (position - stateBitsOf(literalState)) | 0;
    literalState = states[successorOf(literalState) + bitsAt(position, stateBitsOf(literalState))];
    position = (position - stateBitsOf(matchState)) | 0;
    matchState = states[successorOf(matchState) + bitsAt(position, stateBitsOf(matchState))];
    position = (position - stateBitsOf(offsetState)) | 0;
    offsetState = states[successorOf(offsetState) + bitsAt(position, stateBitsOf(offsetState))];
  }
  return position;
}
