import { ArchiveError, checkLimit, hasMagic, type ReadContext } from "@raft-archive/core";
import { concat, NO_BYTES } from "@raft-archive/core/contract";
import { LARGEST_OUTPUT } from "./blocks.ts";

// The lowest four bits of a folder's compression field.
const STORED = 0;
const MSZIP = 1;
const QUANTUM = 2;
const LZX = 3;

export interface Method {
  stored?: boolean;
  decode(bytes: Uint8Array, size: number): Uint8Array;
}

/** A fresh decoder for the blocks of one folder. */
export async function loadMethod(compression: number, context: ReadContext): Promise<Method> {
  const method = compression & 0x0f;
  if (method === STORED) return { stored: true, decode: (bytes) => bytes };
  if (method === MSZIP) return loadMszip(context);
  if (method === LZX) return loadLzx((compression >> 8) & 0x1f, context);
  const name = method === QUANTUM ? "Quantum" : `number ${method}`;
  throw new ArchiveError("unsupported", `the compression method ${name} is not supported`);
}

/** Each block is "CK" and a whole deflate stream, which may refer back into the blocks before it. */
async function loadMszip({ options }: ReadContext): Promise<Method> {
  const { loadDeflateEngine } = await import("@raft-archive/codecs/compressors/deflate");
  const engine = await loadDeflateEngine(options);
  let history = NO_BYTES;
  return {
    decode(bytes) {
      const stream = hasMagic(bytes, "CK") && engine.inflateSmall(bytes.subarray(2), LARGEST_OUTPUT, history);
      if (!stream) throw new ArchiveError("corrupt", "the MSZIP data is damaged");
      const { output } = stream;
      history = output.length === LARGEST_OUTPUT ? output : concat([history, output]).subarray(-LARGEST_OUTPUT);
      return output;
    },
  };
}

async function loadLzx(windowBits: number, { limits }: ReadContext): Promise<Method> {
  if (windowBits < 15 || windowBits > 21) {
    throw new ArchiveError("unsupported", `LZX with a window of ${windowBits} bits is not supported`);
  }
  checkLimit(limits, "decoderMemory", 1 << windowBits);
  const { LzxDecoder } = await import("@raft-archive/codecs/decompressors/lzx");
  const decoder = new LzxDecoder(windowBits);
  return { decode: (bytes, size) => decoder.decodeFrame(bytes, size) };
}
