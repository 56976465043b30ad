import { decodeOptionsOf } from "@raft-archive/codecs/threads";
import type { Architecture } from "@raft-archive/codecs/transforms/bcj";
import { ArchiveError, type Chunks, type ReadContext, type Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { AES, COPY, LZMA, LZMA2 } from "../layout.ts";
import type { Coder } from "./folders.ts";

/** What a method has to work on. */
interface Job {
  inputs: Source[];
  properties: Uint8Array;
  size: number;
  context: ReadContext;
}

interface Method {
  name: string;
  /** True if any bytes at all decode, so that only a checksum can reveal a wrong password. */
  acceptsAnything?: boolean;
  inputCount?: number;
  /** The lengths that its properties may have, where they are used. */
  propertySizes?: number[];
  decode(job: Job): Promise<Chunks>;
}

const METHODS: Readonly<Record<string, Method>> = {
  [COPY]: { name: "copy", acceptsAnything: true, decode: async ({ inputs }) => inputs[0].chunks() },
  [LZMA2]: {
    name: "LZMA2",
    propertySizes: [1],
    async decode({ inputs, properties, size, context }) {
      const { decodeLzma2 } = await import("@raft-archive/codecs/compressors/lzma");
      return decodeLzma2(inputs[0], { dictionaryByte: properties[0], size, ...decodeOptionsOf(context) });
    },
  },
  [LZMA]: {
    name: "LZMA",
    propertySizes: [5],
    async decode({ inputs, properties, size, context }) {
      const { decodeLzma } = await import("@raft-archive/codecs/compressors/lzma");
      return decodeLzma(inputs[0], { properties, size, ...decodeOptionsOf(context) });
    },
  },
  "030401": {
    name: "PPMd",
    // py7zr adds two zeros.
    propertySizes: [5, 7],
    async decode({ inputs, properties, size, context: { limits } }) {
      const options = { order: properties[0], memorySize: viewOf(properties).getUint32(1, true), size, limits };
      return (await import("@raft-archive/codecs/decompressors/ppmd")).decodePpmd7(inputs[0], options);
    },
  },
  "040108": {
    name: "deflate",
    async decode({ inputs, context }) {
      const { inflate, loadDeflateEngine } = await import("@raft-archive/codecs/compressors/deflate");
      await inputs[0].fill(1);
      return inflate(await loadDeflateEngine(context.options), inputs[0]);
    },
  },
  "040109": {
    name: "deflate64",
    decode: async ({ inputs }) => (await import("@raft-archive/codecs/decompressors/deflate64")).inflate64(inputs[0]),
  },
  "040202": {
    name: "bzip2",
    async decode(job) {
      const { decodeBzip2Stream } = await import("@raft-archive/codecs/compressors/bzip2");
      return decodeInARow(job, (input) => decodeBzip2Stream(input, decodeOptionsOf(job.context)));
    },
  },
  "04f71101": {
    name: "zstd",
    async decode(job) {
      const { decodeZstdFrame } = await import("@raft-archive/codecs/compressors/zstd");
      return decodeInARow(job, (input) => decodeZstdFrame(input, decodeOptionsOf(job.context)));
    },
  },
  "03": {
    name: "delta",
    acceptsAnything: true,
    propertySizes: [1],
    async decode({ inputs, properties }) {
      return (await import("@raft-archive/codecs/transforms/delta")).decodeDelta(properties[0] + 1, inputs[0].chunks());
    },
  },
  "0303011b": {
    name: "BCJ2",
    acceptsAnything: true,
    inputCount: 4,
    async decode({ inputs: [code, calls, jumps, decisions], size }) {
      return (await import("@raft-archive/codecs/transforms/bcj2")).decodeBcj2({ code, calls, jumps, decisions }, size);
    },
  },
  "03030103": branchFilter("x86"),
  "03030205": branchFilter("powerpc"),
  "03030401": branchFilter("ia64"),
  "03030501": branchFilter("arm"),
  "03030701": branchFilter("armthumb"),
  "03030805": branchFilter("sparc"),
  "0a": branchFilter("arm64"),
  "0b": branchFilter("riscv"),
  "020302": byteSwap(2),
  "020304": byteSwap(4),
};

/** Methods of other programs and of 7-Zip's forks, so that an error can name them. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  "040301": "RAR 1",
  "040302": "RAR 2",
  "040303": "RAR 3",
  "04f71001": "LZHAM",
  "04f71102": "Brotli",
  "04f71104": "LZ4",
  "04f71105": "LZ5",
  "04f71106": "Lizard",
};

/** Throws unless the coder's method is known and is set up as it should be. */
export function checkSupported({ method: id, inputs, properties }: Coder): void {
  if (id === AES && inputs.length === 1) return;
  const method = METHODS[id];
  if (!method) {
    const name = id in OTHER_NAMES ? `${OTHER_NAMES[id]} (${id})` : id;
    throw new ArchiveError("unsupported", `the compression method ${name} is not supported`);
  }
  if (inputs.length !== (method.inputCount ?? 1) || method.propertySizes?.includes(properties.length) === false) {
    throw new ArchiveError("unsupported", `the settings of the ${method.name} method are not understood`);
  }
}

export function nameOfMethod(id: string): string {
  return METHODS[id]?.name ?? OTHER_NAMES[id] ?? id;
}

export function acceptsAnything({ method }: Coder): boolean {
  return method === AES || METHODS[method].acceptsAnything === true;
}

export function decodeWith(method: string, job: Job): Promise<Chunks> {
  return METHODS[method].decode(job);
}

/** Encoders that work in parallel write one stream after another. */
async function* decodeInARow(
  { inputs, size, context }: Job,
  decode: (input: Source) => Chunks,
): AsyncGenerator<Uint8Array> {
  for (let left = size; left > 0; await context.pace()) {
    for await (const chunk of decode(inputs[0])) {
      left -= chunk.length;
      yield chunk;
    }
  }
}

function branchFilter(architecture: Architecture): Method {
  return {
    name: architecture,
    acceptsAnything: true,
    propertySizes: [0, 4],
    async decode({ inputs, properties }) {
      const startOffset = properties.length > 0 ? viewOf(properties).getUint32(0, true) : 0;
      return (await import("@raft-archive/codecs/transforms/bcj")).decodeBranches(
        architecture,
        inputs[0].chunks(),
        startOffset,
      );
    },
  };
}

/** Reverses each group of `width` bytes. A shorter group at the end stays as it is. */
function byteSwap(width: number): Method {
  async function* swap(input: Source): AsyncGenerator<Uint8Array> {
    while (await input.fill(width)) {
      const groups = await input.read(input.buffered - (input.buffered % width));
      yield groups.map((_, i) => groups[i ^ (width - 1)]);
    }
    yield* input.chunks();
  }
  return { name: `swap${width}`, acceptsAnything: true, decode: async ({ inputs }) => swap(inputs[0]) };
}
