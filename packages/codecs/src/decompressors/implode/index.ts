// Zip's method 6 (APPNOTE.TXT, section 5.3): LZ77 with Shannon-Fano codes.
import { ArchiveError, Source } from "@raft-archive/core";
import { HuffmanTable, LsbBitReader } from "../../machinery/huffman/index.ts";
import { OutputWindow } from "../../machinery/window/index.ts";

export interface ImplodeSettings {
  /** 8 KiB instead of 4. */
  largeWindow: boolean;
  /** Literals have a code of their own, and matches are at least three bytes long instead of two. */
  codedLiterals: boolean;
  size: number;
}

const MATCH_SYMBOLS = 64;
const MOST_MATCH_BYTES = 6;
const CHUNK_SIZE = 256 * 1024;

/** Decodes `size` bytes. The stream does not mark its end, so `source` must hold nothing after it. */
export async function* decodeImplode(source: Source, settings: ImplodeSettings): AsyncGenerator<Uint8Array> {
  const { largeWindow, codedLiterals, size } = settings;
  const literals = codedLiterals ? await readCode(source, 256) : undefined;
  const lengths = await readCode(source, MATCH_SYMBOLS);
  const distances = await readCode(source, MATCH_SYMBOLS);
  const lowDistanceBits = largeWindow ? 7 : 6;
  const shortestMatch = codedLiterals ? 3 : 2;
  const output = new OutputWindow(MATCH_SYMBOLS << lowDistanceBits, { preset: 0 });
  // These codes are canonical Huffman codes with every bit inverted. So the input is inverted, and plain bits again.
  const bits = new LsbBitReader(new Source(inverted(source)));
  const plain = (count: number): number => ~bits.read(count) & ((1 << count) - 1);
  while (output.total < size) {
    if (!bits.has(MOST_MATCH_BYTES)) await bits.refill(MOST_MATCH_BYTES);
    if (plain(1) === 1) output.literal(literals ? bits.decode(literals) : plain(8));
    else {
      const distance = 1 + plain(lowDistanceBits) + (bits.decode(distances) << lowDistanceBits);
      const short = bits.decode(lengths);
      const length = shortestMatch + short + (short === MATCH_SYMBOLS - 1 ? plain(8) : 0);
      output.copy(distance, Math.min(length, size - output.total));
    }
    bits.checkEnd();
    if (output.pending >= CHUNK_SIZE || output.total === size) yield output.take();
  }
}

/** A count of runs, then for each run its length and its symbols' code length, all less one. */
async function readCode(source: Source, symbolCount: number): Promise<HuffmanTable> {
  const [count] = await source.read(1);
  const runs = [...(await source.read(count + 1))];
  const lengths = runs.flatMap((run) => new Array<number>((run >> 4) + 1).fill((run & 15) + 1));
  const table = lengths.length === symbolCount ? new HuffmanTable(lengths, "lsb") : undefined;
  if (!table?.complete) throw new ArchiveError("corrupt", "the imploded data is damaged: a code is not complete");
  return table;
}

async function* inverted(source: Source): AsyncGenerator<Uint8Array> {
  for await (const chunk of source.chunks()) yield chunk.map((byte) => ~byte);
}
