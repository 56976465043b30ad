import { checkLimit, type Limits, type Source } from "@raft-archive/core";
import { Dictionary } from "./dictionary.ts";
import { LARGEST_PACKET, probabilityCount } from "./model.ts";
import { PacketDecoder } from "./packet-decoder.ts";
import { damaged, parseProperties } from "./properties.ts";
import { RANGE_HEADER_SIZE, RangeDecoder } from "./range-decoder.ts";

// Keeps one step short where the data hardly compresses.
const MOST_INPUT_PER_STEP = 128 * 1024;

export interface LzmaOptions {
  /** The context byte and the dictionary size: five bytes. */
  properties: Uint8Array;
  /** The decoded size. With it, the stream may or may not have an end marker. Without, it must. */
  size?: number;
  limits: Limits;
}

/** Decodes one raw LZMA stream, and leaves `source` just past it. */
export async function* decodeLzma(source: Source, options: LzmaOptions): AsyncGenerator<Uint8Array> {
  const { size = Infinity, limits } = options;
  const { contextBits, dictionarySize } = parseProperties(options.properties);
  checkLimit(limits, "decoderMemory", probabilityCount(contextBits) * Uint16Array.BYTES_PER_ELEMENT);
  const dictionary = new Dictionary(Math.min(dictionarySize, size), limits);
  const bits = new RangeDecoder();
  const packets = new PacketDecoder(contextBits, bits, dictionary);

  /** Runs `decode` over the buffered input. Only at its very end may a packet begin that might not fit. */
  async function step<Result>(decode: (lastStart: number) => Result): Promise<Result> {
    const margin = (await source.fill(LARGEST_PACKET)) ? LARGEST_PACKET : 0;
    bits.feed(source.window);
    const result = decode(Math.min(source.buffered - margin, MOST_INPUT_PER_STEP));
    // After an overrun this throws the source's own error for a cut input.
    await source.skip(bits.position);
    return result;
  }

  bits.start(await source.read(RANGE_HEADER_SIZE));
  let left = size;
  let marked = false;
  while (left > 0 && !marked) {
    const stop = await step((lastStart) => packets.decode(dictionary.beginPiece(left), lastStart));
    const piece = dictionary.takePiece();
    if (stop === "bad distance") throw damaged("a match lies outside the dictionary");
    marked = stop === "end marker";
    left -= piece.length;
    if (piece.length > 0) yield piece;
  }
  if (marked && size !== Infinity) throw damaged("it ends before its stated size");
  if (!marked && (packets.unfinished > 0 || !(bits.settled || (await step(() => packets.readEndMarker()))))) {
    throw damaged("it goes on past its stated size");
  }
  if (!bits.settled) throw damaged("its last bytes are not valid");
}
