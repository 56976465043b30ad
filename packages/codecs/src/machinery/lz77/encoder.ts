import { NO_BYTES, pace } from "@raft-archive/core/contract";
import { kernel } from "@raft-archive/kernels/lz77-encoder";
import type { Compressed } from "../../threads/courier.ts";
import { Machine } from "../kernel/index.ts";

// In the order of the kernel's numbers.
const FORMATS = ["zstd", "lz4", "lzo"] as const;
const STRATEGIES = ["single", "double", "chain"] as const;

/** How hard to search. */
export interface Effort {
  /**
   * "single" tries the last place with the same key. "double" first tries the last with the same eight bytes.
   * "chain" tries `depth` places, and gives up a match for a better one that starts a little later.
   */
  readonly strategy: (typeof STRATEGIES)[number];
  /** How many bytes are hashed, 4 to 7. A longer key misses short matches, and is faster. */
  readonly keyLength: number;
  /** At most 20, and 18 for "double". */
  readonly hashBits: number;
  readonly depth?: number;
  /** For zstd: at most 23. */
  readonly windowLog?: number;
}

export interface Settings {
  format: (typeof FORMATS)[number];
  effort: Effort;
  /** For zstd: the bytes just before this piece of the frame. */
  prefix?: Uint8Array;
  /** For zstd: false unless the piece ends the frame. */
  last?: boolean;
}

interface Exports {
  DATA: WebAssembly.Global;
  STRETCH: WebAssembly.Global;
  OUTPUT_MARGIN: WebAssembly.Global;
  start(
    format: number,
    strategy: number,
    keyLength: number,
    hashBits: number,
    depth: number,
    windowSize: number,
    dataSize: number,
  ): number;
  prime(size: number): void;
  encode(output: number, from: number, to: number, isLast: number): number;
}

/** Gives one block of lz4 or LZO, which may be longer than `block`, or zstd blocks that can stand anywhere in a frame. */
export async function compress(block: Uint8Array, settings: Settings): Promise<Compressed> {
  const { format, effort, prefix = NO_BYTES, last = true } = settings;
  const { strategy, keyLength, hashBits, depth = 0, windowLog = 0 } = effort;
  const machine = await Machine.borrow<Exports>(kernel);
  const { DATA, STRETCH, OUTPUT_MARGIN, start, prime, encode } = machine.exports;
  const size = prefix.length + block.length;
  machine.reserve(DATA.value);
  const output = start(
    FORMATS.indexOf(format),
    STRATEGIES.indexOf(strategy),
    keyLength,
    hashBits,
    depth,
    2 ** windowLog,
    size,
  );
  machine.reserve(output + block.length + block.length / 16 + OUTPUT_MARGIN.value);
  machine.bytes.set(prefix, DATA.value);
  machine.bytes.set(block, DATA.value + prefix.length);
  prime(prefix.length);

  const end = DATA.value + size;
  let outputEnd = output;
  let from = end - block.length;
  do {
    const to = Math.min(from + STRETCH.value, end);
    outputEnd = encode(outputEnd, from, to, Number(last && to === end));
    from = to;
    await pace();
  } while (from < end);
  const compressed = machine.bytes.slice(output, outputEnd);
  machine.giveBack();
  return { compressed, block };
}
