import { ArchiveError, type Source } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { END_OF_DATA, MAX_ORDER, type Model, type ModelSettings } from "./model.ts";
import { CarrylessRangeDecoder, type RangeDecoder, SevenZipRangeDecoder } from "./range-decoders.ts";
import { Ppmd7Model } from "./variant-h.ts";
import { Ppmd8Model } from "./variant-i.ts";

/** One symbol takes at most this many bytes: four for each context that it is sought in. */
const MOST_BYTES_PER_SYMBOL = 4 * (MAX_ORDER + 1);

// Data that does not compress is by far the slowest, so input bounds a chunk's work as well as output.
const CHUNK_SIZE = 64 * 1024;
const INPUT_PER_CHUNK = 16 * 1024;

const RESTART = 0;
const CUT_OFF = 1;

export interface Ppmd7Options extends ModelSettings {
  /** How many bytes to decode. Without it, the stream must have an end marker. */
  size?: number;
}

export interface Ppmd8Options extends Ppmd7Options {
  /** What happens when memory is full: 0 to start over, 1 to cut the tree back. */
  restoreMethod: number;
}

/** Decodes variant H under 7z's range coder. */
export async function* decodePpmd7(source: Source, options: Ppmd7Options): AsyncGenerator<Uint8Array> {
  const feed = new Feed(source);
  const decoder = await feed.start(SevenZipRangeDecoder);
  yield* decodeSymbols(feed, decoder, new Ppmd7Model(options), options.size);
}

/** Decodes variant I, revision 1, and its end marker. Zip's two bytes of settings must have been read. */
export async function* decodePpmd8(source: Source, options: Ppmd8Options): AsyncGenerator<Uint8Array> {
  const { restoreMethod, size } = options;
  if (restoreMethod !== RESTART && restoreMethod !== CUT_OFF) {
    throw new ArchiveError("unsupported", `PPMd restore method ${restoreMethod} is not supported`);
  }
  const feed = new Feed(source);
  const decoder = await feed.start(CarrylessRangeDecoder);
  const model = new Ppmd8Model(options, restoreMethod === CUT_OFF);
  yield* decodeSymbols(feed, decoder, model, size);
  if (size === undefined || !(await source.fill(1))) return;
  await feed.refill();
  const marker = model.decodeSymbol(decoder);
  feed.settle();
  if (marker !== END_OF_DATA) throw new ArchiveError("corrupt", "the PPMd data goes on past its stated size");
}

async function* decodeSymbols(
  feed: Feed,
  decoder: RangeDecoder,
  model: Model,
  size: number = Infinity,
): AsyncGenerator<Uint8Array> {
  let space = NO_BYTES;
  for (let left = size; left > 0; ) {
    if (space.length === 0) space = new Uint8Array(Math.min(left, CHUNK_SIZE));
    await feed.refill();
    const { length, ended } = decodeRun(feed, decoder, model, space);
    feed.settle();
    if (length > 0) yield space.subarray(0, length);
    if (ended && size === Infinity) return;
    if (ended) throw new ArchiveError("corrupt", "the PPMd data ends before its stated size");
    space = space.subarray(length);
    left -= length;
  }
}

function decodeRun(
  feed: Feed,
  decoder: RangeDecoder,
  model: Model,
  output: Uint8Array,
): { length: number; ended: boolean } {
  let length = 0;
  while (length < output.length && feed.ready) {
    const symbol = model.decodeSymbol(decoder);
    if (symbol === END_OF_DATA) return { length, ended: true };
    output[length++] = symbol;
  }
  return { length, ended: false };
}

/** Hands a source's buffered bytes to a range decoder, which cannot wait for more in the middle of a symbol. */
class Feed {
  readonly #source: Source;
  #window = NO_BYTES;
  #used = 0;
  #lastStart = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Whether another symbol can be decoded before the next `refill`. */
  get ready(): boolean {
    return this.#used <= this.#lastStart;
  }

  async start(Decoder: new (nextByte: () => number) => RangeDecoder): Promise<RangeDecoder> {
    await this.refill();
    const decoder = new Decoder(() => {
      if (this.#used < this.#window.length) return this.#window[this.#used++];
      throw new ArchiveError("truncated", "the PPMd data is truncated");
    });
    this.settle();
    return decoder;
  }

  async refill(): Promise<void> {
    const mayHaveMore = await this.#source.fill(MOST_BYTES_PER_SYMBOL);
    this.#window = this.#source.window;
    this.#lastStart = Math.min(this.#window.length - (mayHaveMore ? MOST_BYTES_PER_SYMBOL : 0), INPUT_PER_CHUNK);
  }

  /** Consumes what the decoder has used. */
  settle(): void {
    this.#source.consume(this.#used);
    this.#used = 0;
  }
}
