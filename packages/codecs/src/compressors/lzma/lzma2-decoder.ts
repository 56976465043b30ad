import type { Limits, Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/core/internal";
import { Dictionary } from "./dictionary.ts";
import * as chunk from "./lzma2-chunk.ts";
import { LARGEST_PACKET } from "./model.ts";
import { PacketDecoder } from "./packet-decoder.ts";
import { type ContextBits, damaged, parseContextByte, parseDictionaryByte } from "./properties.ts";
import { RANGE_HEADER_SIZE, RangeDecoder } from "./range-decoder.ts";

const MOST_LITERAL_CONTEXT_BITS = 4;

export interface Lzma2Options {
  dictionaryByte: number;
  /** The decoded size, if the container states it. The stream must then have exactly that many bytes. */
  size?: number;
  limits: Limits;
}

/** Decodes one raw LZMA2 stream, and leaves `source` just past its end byte. */
export async function* decodeLzma2(source: Source, options: Lzma2Options): AsyncGenerator<Uint8Array> {
  const { size = Infinity, limits } = options;
  const dictionary = new Dictionary(Math.min(parseDictionaryByte(options.dictionaryByte), size), limits);
  const bits = new RangeDecoder();
  let contextBits: ContextBits | undefined;
  let packets: PacketDecoder | undefined;
  let total = 0;
  for (;;) {
    const [control] = await source.read(1);
    if (control === chunk.END_OF_CHUNKS) break;
    if (control > chunk.STORED && control < chunk.CODED) throw damaged("a chunk is of no known kind");
    if (control === chunk.STORED_WITH_NEW_DICTIONARY || control >= chunk.CODED_WITH_NEW_DICTIONARY) {
      dictionary.forget();
      contextBits = packets = undefined;
    } else if (total === 0) throw damaged("the first chunk does not begin a dictionary");

    const length = (control < chunk.CODED ? 0 : (control & 0x1f) << 16) + (await readLength(source));
    total += length;
    if (total > size) throw damaged("it goes on past its stated size");
    if (control < chunk.CODED) {
      yield* store(await source.read(length), dictionary);
      continue;
    }
    const codedLength = await readLength(source);
    if (control >= chunk.CODED_WITH_NEW_PROPERTIES) contextBits = await readContextBits(source);
    if (control >= chunk.CODED_WITH_NEW_STATE && contextBits)
      packets = new PacketDecoder(contextBits, bits, dictionary);
    if (!packets) throw damaged("a chunk has no properties");
    if (codedLength < RANGE_HEADER_SIZE) throw damaged("a chunk is too short");
    bits.start(await source.read(RANGE_HEADER_SIZE));
    const coded = await source.peek(codedLength - RANGE_HEADER_SIZE);
    bits.feed(coded);
    yield* decodeChunk(packets, bits, dictionary, length, coded.length === codedLength - RANGE_HEADER_SIZE);
    await source.skip(codedLength - RANGE_HEADER_SIZE);
  }
  if (total < size && size !== Infinity) throw damaged("it ends before its stated size");
}

async function readLength(source: Source): Promise<number> {
  return viewOf(await source.read(2)).getUint16(0) + 1;
}

async function readContextBits(source: Source): Promise<ContextBits> {
  const contextBits = parseContextByte((await source.read(1))[0]);
  if (contextBits.previousByte + contextBits.literalPosition <= MOST_LITERAL_CONTEXT_BITS) return contextBits;
  throw damaged("its properties are not valid");
}

function* store(bytes: Uint8Array, dictionary: Dictionary): Generator<Uint8Array> {
  for (let rest = bytes; rest.length > 0; ) {
    const fitting = dictionary.beginPiece(rest.length) - dictionary.position;
    dictionary.putAll(rest.subarray(0, fitting));
    rest = rest.subarray(fitting);
  }
  yield bytes;
}

/** Of a chunk that is not `whole`, this yields what lies safely before the cut, and leaves the error to the caller. */
function* decodeChunk(
  packets: PacketDecoder,
  bits: RangeDecoder,
  dictionary: Dictionary,
  length: number,
  whole: boolean,
): Generator<Uint8Array> {
  const lastStart = bits.input.length - (whole ? 0 : LARGEST_PACKET);
  let left = length;
  while (left > 0 && bits.position <= lastStart) {
    if (packets.decode(dictionary.beginPiece(left), lastStart) !== "paused") {
      throw damaged("a match lies outside the dictionary");
    }
    if (bits.overran) break;
    const piece = dictionary.takePiece();
    left -= piece.length;
    yield piece;
  }
  if (whole && (packets.unfinished > 0 || bits.position !== bits.input.length || !bits.settled)) {
    throw damaged("a chunk does not have its stated size");
  }
}
