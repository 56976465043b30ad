import type { Source } from "@raft-archive/core";
import { concat, pace } from "@raft-archive/core/contract";
import { Deflate, type DeflateOptions, deflateSync, Inflate } from "fflate";
import { type DeflateEngine, type DeflateSettings, damaged, endedEarly } from "./engine.ts";

// fflate inflates all that it is given in one go, so small slices are what bounds its output: 4 KiB give 4 MiB.
const INFLATE_SLICE = 4096;
const DEFLATE_SLICE = 256 * 1024;

/** fflate has no public word on where a stream ends. Its version is pinned, and tests cover these fields. */
interface InflateInternals {
  /** In the final block; inside a Huffman block; bits used of the first pending byte. */
  s: { f?: number; l?: unknown; p: number };
  /** Pending input. */
  p: Uint8Array;
}

/** Feeds one slice. `unused` counts its bytes that lie past the end of the stream, once that is reached. */
function createInflater(dictionary?: Uint8Array): (slice: Uint8Array) => { output: Uint8Array; unused?: number } {
  let output: Uint8Array;
  const inflater = new Inflate({ dictionary }, (bytes) => {
    output = bytes;
  });
  return (slice) => {
    inflater.push(slice);
    const { s: state, p: pending } = inflater as unknown as InflateInternals;
    return { output, unused: state.f && !state.l ? pending.length - Math.sign(state.p) : undefined };
  };
}

async function* inflate(source: Source): AsyncGenerator<Uint8Array> {
  const push = createInflater();
  while (await source.fill(1)) {
    const slice = source.window.subarray(0, INFLATE_SLICE);
    let step: ReturnType<typeof push>;
    try {
      step = push(slice);
    } catch (error) {
      throw damaged(error, source);
    }
    source.consume(slice.length - (step.unused ?? 0));
    if (step.output.length > 0) yield step.output;
    if (step.unused !== undefined) return;
  }
  await endedEarly(source);
}

function inflateSmall(
  bytes: Uint8Array,
  most: number,
  dictionary?: Uint8Array,
): ReturnType<DeflateEngine["inflateSmall"]> {
  const push = createInflater(dictionary);
  const outputs: Uint8Array[] = [];
  try {
    for (let fed = 0, total = 0; fed < bytes.length; ) {
      const slice = bytes.subarray(fed, fed + INFLATE_SLICE);
      const { output, unused } = push(slice);
      fed += slice.length;
      total += output.length;
      if (total > most) break;
      outputs.push(output);
      if (unused !== undefined) return { output: concat(outputs), consumed: fed - unused };
    }
  } catch {
    // The caller learns the cause from `inflate`.
  }
  return undefined;
}

async function deflate(block: Uint8Array, { level, dictionary, last }: DeflateSettings): Promise<Uint8Array> {
  // A stream's buffer and hash table take longer to set up than a small file takes to compress.
  if (last && dictionary.length === 0 && block.length <= DEFLATE_SLICE) {
    return deflateSync(block, { level } as DeflateOptions);
  }
  const outputs: Uint8Array[] = [];
  const options = { level, dictionary: dictionary.length > 0 ? dictionary : undefined } as DeflateOptions;
  const deflater = new Deflate(options, (bytes) => outputs.push(bytes));
  let rest = block;
  for (; rest.length > DEFLATE_SLICE; rest = rest.subarray(DEFLATE_SLICE)) {
    deflater.push(rest.subarray(0, DEFLATE_SLICE));
    // This engine works on the caller's thread, so other events get a turn.
    await pace();
  }
  deflater.push(rest, last);
  if (!last) deflater.flush(true);
  return concat(outputs);
}

export const fflateEngine: DeflateEngine = { inflate, inflateSmall, deflate };
