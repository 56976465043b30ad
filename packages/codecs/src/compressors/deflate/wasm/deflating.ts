// Drives the kernel's encoder.
import { concat, pace } from "@raft-archive/core/contract";
import { WINDOW_SIZE } from "../engine.ts";
import type { Kernel } from "./kernel.ts";

/** On the calling thread, other events get a turn after this much work. */
const LONGEST_TURN_MS = 12;

let busyMs = 0;
let lastJob: Promise<unknown> = Promise.resolve();

/** Runs the steps of one job, with turns for the event loop. Jobs queue, as each has the encoder until it is done. */
function inTurns<Result>(steps: Generator<void, Result>): Promise<Result> {
  const job = lastJob.then(async () => {
    for (let before = performance.now(); ; ) {
      const step = steps.next();
      const now = performance.now();
      busyMs += now - before;
      before = now;
      if (step.done) return step.value;
      if (busyMs < LONGEST_TURN_MS) continue;
      await pace();
      busyMs = 0;
      before = performance.now();
    }
  });
  lastJob = job.then(ignore, ignore);
  return job;
}

const ignore = (): void => {};

export interface BlockSettings {
  level: number;
  /** How many bytes at the start of the input are the dictionary. */
  dictionaryLength: number;
  last: boolean;
}

/** Encodes a piece at a time. `take` gets a view of each output, while the piece is still in the kernel. */
function* encode(
  kernel: Kernel,
  input: Uint8Array,
  { level, dictionaryLength, last }: BlockSettings,
  take: (output: Uint8Array, inputLength: number) => void,
): Generator<void, void> {
  const { bytes, DEFLATE_INPUT, DEFLATE_OUTPUT } = kernel;
  let start = dictionaryLength;
  do {
    const end = Math.min(start + kernel.DEFLATE_INPUT_SIZE, input.length);
    const history = Math.min(start, WINDOW_SIZE);
    bytes.set(input.subarray(start - history, end), DEFLATE_INPUT - history);
    kernel.startDeflate(history, end - start, level);
    while (kernel.deflateStrip()) yield;
    const length = kernel.finishDeflate(last && end === input.length);
    take(bytes.subarray(DEFLATE_OUTPUT, DEFLATE_OUTPUT + length), end - start);
    start = end;
    yield;
  } while (start < input.length);
}

export async function deflateBlock(kernel: Kernel, input: Uint8Array, settings: BlockSettings): Promise<Uint8Array> {
  const outputs: Uint8Array[] = [];
  await inTurns(encode(kernel, input, settings, (output) => outputs.push(output.slice())));
  return concat(outputs);
}

export interface DeflatedBatch {
  /** The streams, end to end. */
  data: Uint8Array;
  lengths: Uint32Array;
  crcs: Uint32Array;
}

/** Makes a stream of each of the contents that lie end to end in `input`. */
export function deflateMembers(
  kernel: Kernel,
  input: Uint8Array,
  { sizes, level }: { sizes: Uint32Array; level: number },
): Promise<DeflatedBatch> {
  return inTurns(encodeEach(kernel, input, sizes, level));
}

function* encodeEach(
  kernel: Kernel,
  input: Uint8Array,
  sizes: Uint32Array,
  level: number,
): Generator<void, DeflatedBatch> {
  const lengths = new Uint32Array(sizes.length);
  const crcs = new Uint32Array(sizes.length);
  const settings = { level, dictionaryLength: 0, last: true };
  let data = new Uint8Array(input.length >> 2);
  let used = 0;
  let member = 0;
  const take = (output: Uint8Array, inputLength: number): void => {
    if (used + output.length > data.length) data = grown(data, 2 * used + output.length);
    data.set(output, used);
    used += output.length;
    lengths[member] += output.length;
    crcs[member] = kernel.crc32(kernel.DEFLATE_INPUT, inputLength, crcs[member]);
  };
  for (let from = 0; member < sizes.length; from += sizes[member++]) {
    yield* encode(kernel, input.subarray(from, from + sizes[member]), settings, take);
  }
  return { data: data.subarray(0, used), lengths, crcs };
}

function grown(bytes: Uint8Array, length: number): Uint8Array<ArrayBuffer> {
  const larger = new Uint8Array(length);
  larger.set(bytes);
  return larger;
}
