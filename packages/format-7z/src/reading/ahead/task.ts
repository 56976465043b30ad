import { decodeLzma, decodeLzma2 } from "@raft-archive/codecs/compressors/lzma";
import { ArchiveError, type Limits, Source } from "@raft-archive/core";
import { LZMA2 } from "../../layout.ts";

/** One LZMA or LZMA2 stream. */
export interface Stream {
  method: string;
  properties: Uint8Array;
  packed: Uint8Array;
  size: number;
}

/** The streams' outputs in a row. It stops short at the first stream that is not sound. */
export async function decodeAll(streams: Stream[], limits: Limits): Promise<Uint8Array> {
  const output = new Uint8Array(streams.reduce((total, { size }) => total + size, 0));
  let end = 0;
  for (const stream of streams) {
    if (!(await decodeInto(output.subarray(end, end + stream.size), stream, limits))) break;
    end += stream.size;
  }
  return output.subarray(0, end);
}

async function decodeInto(
  output: Uint8Array,
  { method, properties, packed, size }: Stream,
  limits: Limits,
): Promise<boolean> {
  const source = new Source(packed);
  let filled = 0;
  try {
    const chunks =
      method === LZMA2
        ? decodeLzma2(source, { dictionaryByte: properties[0], size, limits, threads: 1 })
        : decodeLzma(source, { properties, size, limits, threads: 1 });
    for await (const chunk of chunks) {
      if (filled + chunk.length > size) return false;
      output.set(chunk, filled);
      filled += chunk.length;
    }
  } catch (error) {
    if (error instanceof ArchiveError) return false;
    throw error;
  }
  return filled === size;
}
