import { ArchiveError, type Source } from "@raft-archive/core";
import { LsbBitReader } from "../../machinery/huffman/index.ts";
import { CLEAR, FIRST_WIDTH, GROUP_SIZE, type LzwSettings } from "./format.ts";

const CHUNK_SIZE = 256 * 1024;
const MOST_GROUP_BYTES = 16;
const NONE = -1;

/** Decodes all of `source`: the codes have no end mark and no checksum. */
export async function* decodeLzw(source: Source, settings: LzwSettings): AsyncGenerator<Uint8Array> {
  const bits = new LsbBitReader(source);
  const decoder = new LzwDecoder(bits, settings);
  while (!decoder.ended) {
    if (!bits.has(MOST_GROUP_BYTES)) await bits.refill(MOST_GROUP_BYTES);
    decoder.readGroups();
    yield decoder.take();
  }
  // The last code leaves less than a byte over. Zeros may be a tape's padding.
  if (bits.bitsLeft >= 8 && bits.peek(bits.bitsLeft) !== 0) {
    throw new ArchiveError("truncated", "the input is truncated in the middle of an LZW code", {
      offset: source.position + source.buffered,
      hint: "The file may be an unfinished download or copy.",
    });
  }
  source.consume(source.buffered);
}

class LzwDecoder {
  ended = false;
  pending = 0;

  readonly #bits: LsbBitReader;
  readonly #settings: LzwSettings;
  /** A string is the code of a shorter one, above its own last byte. */
  readonly #strings: Int32Array;
  readonly #lengths: Uint16Array;
  readonly #output: Uint8Array;
  #width = FIRST_WIDTH;
  #nextCode = 0;
  #previous = NONE;

  constructor(bits: LsbBitReader, settings: LzwSettings) {
    const codeCount = 1 << settings.widest;
    this.#bits = bits;
    this.#settings = settings;
    this.#strings = new Int32Array(codeCount);
    this.#lengths = new Uint16Array(codeCount).fill(1, 0, 256);
    // No string is longer than there are codes.
    this.#output = new Uint8Array(CHUNK_SIZE + GROUP_SIZE * codeCount);
    this.#clear();
  }

  readGroups(): void {
    while (!this.ended && this.pending < CHUNK_SIZE && this.#bits.has(MOST_GROUP_BYTES)) this.#readGroup();
  }

  take(): Uint8Array {
    const chunk = this.#output.slice(0, this.pending);
    this.pending = 0;
    return chunk;
  }

  #clear(): void {
    this.#width = FIRST_WIDTH;
    this.#nextCode = this.#settings.clearable ? CLEAR + 1 : CLEAR;
    this.#previous = NONE;
  }

  #readGroup(): void {
    const bits = this.#bits;
    const width = this.#width;
    const { widest, clearable } = this.#settings;
    let unread = Math.min(GROUP_SIZE, Math.floor(bits.bitsLeft / width));
    this.ended = unread < GROUP_SIZE;
    while (unread > 0) {
      const code = bits.read(width);
      unread--;
      if (code === CLEAR && clearable) {
        this.#clear();
        break;
      }
      this.#expand(code);
      // The first widening happens even where nine bits were to be the most.
      if (this.#nextCode === 1 << width && (width < widest || width === FIRST_WIDTH)) {
        this.#width++;
        break;
      }
    }
    bits.skip(unread * width);
  }

  #expand(code: number): void {
    const strings = this.#strings;
    const output = this.#output;
    const previous = this.#previous;
    const defines = previous !== NONE && this.#nextCode < strings.length;
    if (code >= this.#nextCode + (defines ? 1 : 0)) {
      throw this.#bits.corrupt("the compress data is damaged: it uses a code that is not yet defined");
    }
    // Each code defines another: the previous string and this one's first byte. It may be that very code.
    const isOwnDefinition = code === this.#nextCode;
    let link = isOwnDefinition ? previous : code;
    const start = this.pending;
    const end = start + this.#lengths[link];
    for (let at = end - 1; at > start; at--) {
      const string = strings[link];
      output[at] = string;
      link = string >> 8;
    }
    output[start] = output[end] = link;
    this.pending = isOwnDefinition ? end + 1 : end;
    if (defines) {
      strings[this.#nextCode] = (previous << 8) | link;
      this.#lengths[this.#nextCode++] = this.#lengths[previous] + 1;
    }
    this.#previous = code;
  }
}
