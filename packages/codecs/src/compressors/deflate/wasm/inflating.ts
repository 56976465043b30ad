// Drives the kernel's decoder: bytes in, bytes out, and a stream's state put aside between calls.
import { WINDOW_SIZE } from "../engine.ts";
import type { Kernel } from "./kernel.ts";

// The kernel's statuses. Those above these are kinds of damage.
export const FINISHED = 1;
export const NEEDS_INPUT = 2;
export const NEEDS_ROOM = 3;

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
    if (status !== NEEDS_INPUT && status !== NEEDS_ROOM) return { status, consumed, history };
    history = Math.min(history + at - start, WINDOW_SIZE);
    bytes.copyWithin(start - history, at - history, at);
    if (status === NEEDS_INPUT || room === 0) return { status, consumed, history };
    at = start;
  }
}

/** What a stream remembers between two stretches, on whichever thread they are decoded. */
export interface Pause {
  state: Uint8Array;
  window: Uint8Array;
}

export interface Stretch {
  chunks: Uint8Array[];
  /** Those that were not needed. */
  spares: Uint8Array[];
  consumed: number;
  status: number;
  /** Absent at the stream's end, and after damage. */
  pause?: Pause;
}

/**
 * Decodes up to `most` bytes of a stream: from its start, after a dictionary, or from a pause.
 * `spares` are earlier chunks of the full length, which are filled again before any is allocated.
 */
export function inflateStretch(
  kernel: Kernel,
  input: Uint8Array,
  most: number,
  from: Partial<Pause> = {},
  spares: Uint8Array[] = [],
): Stretch {
  const { bytes, STATE, INFLATE_OUTPUT } = kernel;
  const window = from.window?.subarray(-WINDOW_SIZE);
  if (from.state) bytes.set(from.state, STATE);
  else kernel.startInflate();
  if (window) bytes.set(window, INFLATE_OUTPUT - window.length);
  const chunks: Uint8Array[] = [];
  const { status, consumed, history } = decode(kernel, input, window?.length ?? 0, most, (start, end) => {
    const spare = end - start === kernel.INFLATE_OUTPUT_SIZE ? spares.pop() : undefined;
    spare?.set(bytes.subarray(start, end));
    chunks.push(spare ?? bytes.slice(start, end));
  });
  if (status !== NEEDS_INPUT && status !== NEEDS_ROOM) return { chunks, spares, consumed, status };
  const state = bytes.slice(STATE, STATE + kernel.STATE_SIZE);
  return {
    chunks,
    spares,
    consumed,
    status,
    pause: { state, window: bytes.slice(INFLATE_OUTPUT - history, INFLATE_OUTPUT) },
  };
}

/** What is stated of each member of a batch, whose data lie end to end. */
export interface MemberTable {
  lengths: Uint32Array;
  sizes: Uint32Array;
  crcs: Uint32Array;
}

/** Most batches are nearly full. With the same room, each one's buffer can serve the next. */
const USUAL_BATCH = 1024 * 1024;

const roomFor = (total: number): number => (total > USUAL_BATCH / 2 ? Math.max(total, USUAL_BATCH) : total);

/** The members' contents end to end, unless they are to be discarded, and a 1 for each member that is as stated. */
export function inflateMembers(
  kernel: Kernel,
  input: Uint8Array,
  { lengths, sizes, crcs }: MemberTable,
  discard: boolean,
  [spare]: Uint8Array[] = [],
): { contents: Uint8Array; verdicts: Uint8Array } {
  const total = discard ? 0 : sizes.reduce((sum, size) => sum + size, 0);
  const contents = spare && spare.length >= total ? spare : new Uint8Array(roomFor(total));
  const verdicts = new Uint8Array(lengths.length);
  let produced = 0;
  let crc = 0;
  let to = 0;
  const take = (start: number, end: number): void => {
    if (!discard) contents.set(kernel.bytes.subarray(start, end), to + produced);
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
