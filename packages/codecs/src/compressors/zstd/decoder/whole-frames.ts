import { Source } from "@raft-archive/core";
import { Workers } from "@raft-archive/threads";
import { damaged } from "../../../machinery/lz77/errors.ts";
import { littleEndian } from "../../../machinery/numbers/index.ts";
import { type DecodeOptions, Spares } from "../../../threads/index.ts";
import { FRAME_MAGIC, MAX_BLOCK_SIZE, parseBlockHeader } from "../format.ts";
import { flawOf, task } from "./frame.ts";
import { readFrameHeader, readNumber } from "./frame-header.ts";

const SMALL_WORK = 8 * 1024 * 1024;
const USUAL_SIZE = 2 * 1024 * 1024;

/** What an index says of a frame. */
export interface Frame {
  offset: number;
  length: number;
  size: number;
  checksum?: number;
}

/** Decodes frames whose sizes are known, each in one job. */
export class FrameDecoder {
  readonly #workers: Workers<typeof import("./blocks.ts")>;
  readonly #limits: DecodeOptions["limits"];
  readonly #outputs = new Spares(USUAL_SIZE);

  constructor({ limits, threads }: DecodeOptions) {
    this.#workers = new Workers(task, { threads, smallWork: SMALL_WORK });
    this.#limits = limits;
  }

  readonly threads = (): number => this.#workers.threads;
  readonly recycle = (output: Uint8Array): void => this.#outputs.giveBack(output);

  /** Undefined unless `frame` is exactly one frame, of that size and checksum. */
  async decode(frame: Uint8Array, { offset, size, checksum }: Frame): Promise<Uint8Array | undefined> {
    const source = new Source(frame);
    if ((await readNumber(source, 4)) !== FRAME_MAGIC) return undefined;
    const header = await readFrameHeader(source);
    const blockLimit = Math.min(header.windowSize, MAX_BLOCK_SIZE);
    const end = endOfBlocks(frame, source.position, blockLimit);
    if (end + (header.hasChecksum ? 4 : 0) !== frame.length) return undefined;
    const sums = [header.hasChecksum ? littleEndian(frame.subarray(end)) : undefined, checksum];
    const settings = { ...header, hasChecksum: true, blockLimit, limits: this.#limits };
    const blocks = { bytes: frame.subarray(source.position, end), offset: offset + source.position };
    const room = this.#outputs.take(size);
    const decoded = await this.#workers.run("decodeInto", [settings, blocks, room], { size, transfer: [room.buffer] });
    return decoded && sums.every((sum) => (sum ?? decoded.sum) === decoded.sum) ? decoded.output : undefined;
  }

  close(): void {
    this.#workers.close();
  }
}

/** Past the frame, if that ends before its last block. */
function endOfBlocks(frame: Uint8Array, start: number, blockLimit: number): number {
  for (let at = start; at < frame.length; ) {
    const block = parseBlockHeader(frame, at);
    const flaw = flawOf(block, blockLimit);
    if (flaw) throw damaged("zstd", flaw);
    if (block.last) return block.end;
    at = block.end;
  }
  return Infinity;
}
