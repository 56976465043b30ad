// Drives the kernel's decoder: bytes in, bytes out, and a stream's state put aside between calls.
import { concat } from "@raft-archive/core/contract";
import { type DeflateEngine, type Part, type Sum, WINDOW_SIZE } from "../engine.ts";
import type { Kernel } from "./kernel.ts";

// The kernel's statuses. Those between the last two are kinds of damage.
const FINISHED = 1;
export const NEEDS_INPUT = 2;
export const NEEDS_ROOM = 3;
const BLOCK_ENDED = 12;

const isPause = (status: number): boolean => status === NEEDS_INPUT || status === NEEDS_ROOM || status === BLOCK_ENDED;

const DAMAGE = [
  "a block has an unknown type",
  "a stored block's length does not match its check",
  "a block has too many symbols",
  "a block's code lengths make no code",
  "a run of code lengths does not fit",
  "a block has no code for its end",
  "a symbol is not in its block's code",
  "a match starts before the data",
];

/** The input may go on far past a short stream, so the first piece that is copied in is small. */
const FIRST_PIECE = 4096;

export function damageOf(status: number): string | undefined {
  return DAMAGE[status - NEEDS_ROOM - 1];
}

interface Outcome {
  status: number;
  consumed: number;
  /** How many bytes of the stream's output lie just before the kernel's output. */
  history: number;
}

/** Decodes until the input, the room for `most` bytes or the stream ends. `take` gets each range of new output. */
function decode(
  kernel: Kernel,
  input: Uint8Array,
  earlier: number,
  most: number,
  take: (start: number, end: number) => void,
): Outcome {
  const { bytes, INFLATE_INPUT: from, INFLATE_OUTPUT: start } = kernel;
  let history = earlier;
  let consumed = 0;
  let room = most;
  let at = start;
  for (let pieceSize = FIRST_PIECE; ; pieceSize = Math.min(pieceSize * 4, kernel.INFLATE_INPUT_SIZE)) {
    const piece = input.subarray(consumed, consumed + pieceSize);
    const end = start + Math.min(room, kernel.INFLATE_OUTPUT_SIZE);
    bytes.set(piece, from);
    const status = kernel.inflate(from, from + piece.length, start - history, at, end);
    consumed += kernel.inputPosition() - from;
    at = kernel.outputPosition();
    if (status === NEEDS_INPUT && consumed < input.length) continue;
    if (at > start) take(start, at);
    room -= at - start;
    if (!isPause(status)) return { status, consumed, history };
    history = Math.min(history + at - start, WINDOW_SIZE);
    bytes.copyWithin(start - history, at - history, at);
    if (status !== NEEDS_ROOM || room === 0) return { status, consumed, history };
    at = start;
  }
}

/** What a stream remembers between two stretches, on whichever thread they are decoded. */
export interface Pause {
  state: Uint8Array;
  window: Uint8Array;
}

export interface Stretch {
  output: Uint8Array;
  consumed: number;
  status: number;
  crc: number;
  /** Absent at the stream's end, and after damage. */
  pause?: Pause;
  /** Present if it ends between two blocks: how many bits of the consumed input lie past that place. */
  spareBits?: number;
}

/** Where a stretch starts, and what is asked of it. It continues a `crc` if there is one. */
export interface Start extends Partial<Pause & Sum>, Pick<Part, "skippedBits"> {
  stopsAtBlockEnd?: boolean;
}

function begin(kernel: Kernel, { state, window, stopsAtBlockEnd = false }: Start): number {
  const history = window?.subarray(-WINDOW_SIZE);
  if (state) kernel.bytes.set(state, kernel.STATE);
  else kernel.startInflate();
  kernel.stopAtBlockEnd(stopsAtBlockEnd);
  if (history) kernel.bytes.set(history, kernel.INFLATE_OUTPUT - history.length);
  return history?.length ?? 0;
}

/** Decodes as much of a stream as fits into `room`: from its start, or from a pause. */
export function inflateStretch(kernel: Kernel, input: Uint8Array, from: Start, room: Uint8Array): Stretch {
  const { bytes, STATE, INFLATE_OUTPUT } = kernel;
  let filled = 0;
  let crc = from.crc ?? 0;
  const earlier = begin(kernel, from);
  if (from.skippedBits) kernel.primeInflate(input[0] >> from.skippedBits, 8 - from.skippedBits);
  const rest = from.skippedBits ? input.subarray(1) : input;
  const { status, consumed, history } = decode(kernel, rest, earlier, room.length, (start, end) => {
    room.set(bytes.subarray(start, end), filled);
    filled += end - start;
    if (from.crc !== undefined) crc = kernel.crc32(start, end - start, crc) >>> 0;
  });
  const output = room.subarray(0, filled);
  if (!isPause(status)) return { output, consumed, status, crc };
  const state = bytes.slice(STATE, STATE + kernel.STATE_SIZE);
  return {
    output,
    consumed,
    status,
    crc,
    spareBits: kernel.spareBits() < 0 ? undefined : kernel.spareBits(),
    pause: { state, window: bytes.slice(INFLATE_OUTPUT - history, INFLATE_OUTPUT) },
  };
}

export function inflateSmall(
  kernel: Kernel,
  input: Uint8Array,
  most: number,
  window?: Uint8Array,
): ReturnType<DeflateEngine["inflateSmall"]> {
  const pieces: Uint8Array[] = [];
  const take = (start: number, end: number): void => void pieces.push(kernel.bytes.slice(start, end));
  const { status, consumed } = decode(kernel, input, begin(kernel, { window }), most, take);
  return status === FINISHED ? { output: concat(pieces), consumed } : undefined;
}

/** What is stated of each member of a batch, whose data lie end to end. */
export interface MemberTable {
  lengths: Uint32Array;
  sizes: Uint32Array;
  crcs: Uint32Array;
}

/** Puts the members' contents end to end, if they are wanted, and gives a 1 for each member that is as stated. */
export function inflateMembers(
  kernel: Kernel,
  input: Uint8Array,
  { lengths, sizes, crcs }: MemberTable,
  contents?: Uint8Array,
): { contents?: Uint8Array; verdicts: Uint8Array } {
  const verdicts = new Uint8Array(lengths.length);
  let produced = 0;
  let crc = 0;
  let to = 0;
  const take = (start: number, end: number): void => {
    contents?.set(kernel.bytes.subarray(start, end), to + produced);
    crc = kernel.crc32(start, end - start, crc);
    produced += end - start;
  };
  for (let i = 0, from = 0; i < lengths.length; from += lengths[i], to += sizes[i], i++) {
    produced = crc = 0;
    kernel.startInflate();
    const { status, consumed } = decode(kernel, input.subarray(from, from + lengths[i]), 0, sizes[i], take);
    const isWhole = status === FINISHED && consumed === lengths[i] && produced === sizes[i];
    verdicts[i] = Number(isWhole && crc >>> 0 === crcs[i]);
  }
  return { contents, verdicts };
}
