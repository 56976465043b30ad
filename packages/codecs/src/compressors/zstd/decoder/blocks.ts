import { checkLimit, type Limits } from "@raft-archive/core";
import { kernel } from "@raft-archive/kernels/zstd-decoder";
import { COPY_SLACK, type DecoderExports, FAILED, Machine } from "../../../machinery/kernel/index.ts";
import { damaged } from "../../../machinery/lz77/errors.ts";
import { type StepServer, serveSteps } from "../../../threads/steps.ts";
import { BLOCK_HEADER_SIZE, type BlockHeader, COMPRESSED, parseBlockHeader, RAW } from "../format.ts";
import type { FrameHeader } from "./frame-header.ts";

export interface Settings extends FrameHeader {
  blockLimit: number;
  limits: Limits;
}

/** Whole blocks whose headers are sound, and where they start in the input. */
export interface Blocks {
  bytes: Uint8Array;
  offset: number;
}

interface Exports extends DecoderExports {
  INPUT: WebAssembly.Global;
  startFrame(): void;
  decodeBlock(size: number, start: number, limit: number, lapEnd: number): number;
  addToHash(isWide: number, start: number, length: number): void;
  digest(isWide: number): number;
}

export async function createDecoder(settings: Settings): Promise<StepServer<Blocks, number>> {
  return serveSteps(new FrameDecoder(await Machine.borrow(kernel), settings));
}

/** All of a frame's blocks, and their checksum. Undefined unless they fill `output` exactly. */
export async function decodeInto(
  settings: Settings,
  blocks: Blocks,
  output: Uint8Array,
): Promise<{ output: Uint8Array; sum: number } | undefined> {
  const decoder = new FrameDecoder(await Machine.borrow(kernel), {
    ...settings,
    windowSize: Math.min(settings.windowSize, output.length),
  });
  try {
    const chunks = decoder.decode(blocks);
    for (let filled = 0; ; ) {
      const { done, value } = chunks.next();
      if (done) return filled === output.length ? { output, sum: value } : undefined;
      if (filled + value.length > output.length) return undefined;
      output.set(value, filled);
      filled += value.length;
    }
  } finally {
    decoder.close();
  }
}

/**
 * Keeps a frame's recent output in a ring, whose memory grows with the data up to the window's size.
 * A block is never split: when the next one might not fit, a new lap starts, so few matches straddle the seam.
 */
class FrameDecoder {
  readonly #machine: Machine<Exports>;
  readonly #settings: Settings;
  readonly #ringStart: number;
  readonly #ringEnd: number;
  #position: number;
  #lapEnd: number;
  /** Where the output starts that has not been handed over. */
  #fresh: number;
  #total = 0;

  constructor(machine: Machine<Exports>, settings: Settings) {
    this.#machine = machine;
    this.#settings = settings;
    this.#ringStart = this.#position = this.#lapEnd = this.#fresh = machine.exports.freeMemory();
    // A lap may end a block early, and the block in hand must not overwrite the window.
    this.#ringEnd = this.#ringStart + settings.windowSize + 2 * settings.blockLimit + COPY_SLACK;
    machine.exports.startFrame();
  }

  /** Returns the checksum so far. */
  *decode({ bytes, offset }: Blocks): Generator<Uint8Array, number> {
    try {
      for (let at = 0; at < bytes.length; ) {
        if (this.#position + this.#settings.blockLimit > this.#ringEnd) {
          yield this.#takeFresh();
          this.#lapEnd = this.#position;
          this.#position = this.#fresh = this.#ringStart;
        }
        const header = parseBlockHeader(bytes, at);
        this.#addBlock(header, bytes.subarray(at + BLOCK_HEADER_SIZE, header.end), offset + at);
        at = header.end;
      }
    } finally {
      // Also the blocks before a damaged one.
      yield this.#takeFresh();
    }
    return this.#machine.exports.digest(1) >>> 0;
  }

  close(): void {
    this.#machine.giveBack();
  }

  #addBlock({ type, size, last }: BlockHeader, body: Uint8Array, offset: number): void {
    const machine = this.#machine;
    const { blockLimit, contentSize, hasChecksum, limits } = this.#settings;
    const start = this.#position;
    const limit = start + (type === COMPRESSED ? blockLimit : size);
    checkLimit(limits, "decoderMemory", limit - this.#ringStart, { offset });
    machine.reserve(limit + COPY_SLACK);
    let end = limit;
    if (type === COMPRESSED) {
      machine.bytes.set(body, machine.exports.INPUT.value);
      end = machine.exports.decodeBlock(size, start, limit, this.#lapEnd) >>> 0;
      if (end === FAILED) throw damaged("zstd", machine.reason(), offset);
    } else if (type === RAW) machine.bytes.set(body, start);
    else machine.bytes.fill(body[0], start, end);

    this.#total += end - start;
    if (contentSize !== undefined && (last ? this.#total !== contentSize : this.#total > contentSize)) {
      throw damaged("zstd", `a frame does not hold the ${contentSize} bytes that it declares`, offset);
    }
    if (hasChecksum) machine.exports.addToHash(1, start, end - start);
    this.#position = end;
  }

  #takeFresh(): Uint8Array {
    const chunk = this.#machine.bytes.subarray(this.#fresh, this.#position);
    this.#fresh = this.#position;
    return chunk;
  }
}
