import type { DeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import { ArchiveError, type Chunks, type Limits, type Source } from "@raft-archive/core";
import { uint16 } from "@raft-archive/kit";
import { FLAG } from "../layout.ts";

interface Job {
  /** The compressed bytes, and nothing after them. */
  data: Source;
  flags: number;
  /** Undefined where only a descriptor will tell. */
  size: number | undefined;
  limits: Limits;
  engine: DeflateEngine;
}

type Decompress = (job: Job) => Promise<Chunks>;

const SMALL_ENTRY_SIZE = 128 * 1024;
const LZMA_PROPERTIES_LENGTH = 5;

const stored: Decompress = async ({ data }) => data.lend();

const shrink: Decompress = async ({ data, size }) =>
  (await import("@raft-archive/codecs/decompressors/shrink")).decodeShrink(data, required(size));

const reduce =
  (factor: number): Decompress =>
  async ({ data, size }) =>
    (await import("@raft-archive/codecs/decompressors/reduce")).decodeReduce(data, { factor, size: required(size) });

const implode: Decompress = async ({ data, flags, size }) =>
  (await import("@raft-archive/codecs/decompressors/implode")).decodeImplode(data, {
    largeWindow: (flags & FLAG.implodeLargeWindow) !== 0,
    codedLiterals: (flags & FLAG.implodeLiteralTree) !== 0,
    size: required(size),
  });

const deflate: Decompress = async ({ data, size = Infinity, engine }) => {
  if (size > SMALL_ENTRY_SIZE) return engine.inflate(data);
  await data.fill(SMALL_ENTRY_SIZE);
  const small = engine.inflateSmall(data.look(), size);
  return small ? [small.output] : engine.inflate(data);
};

const deflate64: Decompress = async ({ data }) =>
  (await import("@raft-archive/codecs/decompressors/deflate64")).inflate64(data);

const bzip2: Decompress = async (job) => {
  const { decodeBzip2Stream } = await import("@raft-archive/codecs/compressors/bzip2");
  return eachStream(job, () => decodeBzip2Stream(job.data, { limits: job.limits, threads: 1 }));
};

const lzma: Decompress = async ({ data, flags, size, limits }) => {
  const { decodeLzma } = await import("@raft-archive/codecs/compressors/lzma");
  // The encoder's version, then the length of the properties.
  if (uint16(await data.read(4), 2) !== LZMA_PROPERTIES_LENGTH) {
    throw new ArchiveError("corrupt", "the LZMA header is damaged");
  }
  const properties = await data.read(LZMA_PROPERTIES_LENGTH);
  return decodeLzma(data, { properties, size: flags & FLAG.lzmaEndMarker ? size : required(size), limits, threads: 1 });
};

const zstd: Decompress = async (job) => {
  const { decodeZstdFrame } = await import("@raft-archive/codecs/compressors/zstd");
  return eachStream(job, () => decodeZstdFrame(job.data, { limits: job.limits, threads: 1 }));
};

const xz: Decompress = async (job) => {
  const { decodeXzStream } = await import("@raft-archive/codecs/compressors/xz");
  return eachStream(job, () => decodeXzStream(job.data, { limits: job.limits, threads: 1 }));
};

const ppmd: Decompress = async ({ data, size, limits }) => {
  const { decodePpmd8 } = await import("@raft-archive/codecs/decompressors/ppmd");
  const settings = uint16(await data.read(2), 0);
  const [order, mebibytes, restoreMethod] = [(settings & 15) + 1, ((settings >> 4) & 255) + 1, settings >> 12];
  return decodePpmd8(data, { order, memorySize: mebibytes * 1024 ** 2, restoreMethod, size, limits });
};

const DECOMPRESSORS: Readonly<Record<number, Decompress>> = {
  0: stored,
  1: shrink,
  2: reduce(1),
  3: reduce(2),
  4: reduce(3),
  5: reduce(4),
  6: implode,
  8: deflate,
  9: deflate64,
  12: bzip2,
  14: lzma,
  // The number that zstd had for a few months of 2020.
  20: zstd,
  93: zstd,
  95: xz,
  98: ppmd,
};

const UNSUPPORTED_NAMES: Readonly<Record<number, string>> = {
  7: "tokenize",
  10: "PKWARE DCL implode",
  16: "IBM CMPSC",
  18: "IBM TERSE",
  19: "IBM LZ77",
  92: "WinZip reference",
  94: "MP3",
  96: "JPEG",
  97: "WavPack",
};

export function decompressorFor(method: number): Decompress {
  if (DECOMPRESSORS[method]) return DECOMPRESSORS[method];
  const name = UNSUPPORTED_NAMES[method] ? ` (${UNSUPPORTED_NAMES[method]})` : "";
  throw new ArchiveError("unsupported", `compression method ${method}${name} is not supported`);
}

/** A parallel encoder writes several streams in a row. */
async function* eachStream({ data, size = Infinity }: Job, decode: () => Chunks): AsyncGenerator<Uint8Array> {
  let total = 0;
  do {
    for await (const chunk of decode()) {
      total += chunk.length;
      yield chunk;
    }
  } while (total < size && (await data.fill(1)));
}

function required(size: number | undefined): number {
  if (size !== undefined) return size;
  throw new ArchiveError("unsupported", "its method needs the size, which only comes after the data", {
    hint: "Read it without --stream (stream).",
  });
}
