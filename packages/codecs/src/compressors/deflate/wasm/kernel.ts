// This thread's one instance of the kernel. No stream keeps anything in it between two calls.
import { loadKernel } from "@raft-archive/kernels";
import { kernel as compiled } from "@raft-archive/kernels/deflate";

interface Functions {
  crc32(start: number, length: number, previous: number): number;
  startInflate(): void;
  primeInflate(bits: number, count: number): void;
  stopAtBlockEnd(stops: boolean): void;
  spareBits(): number;
  inflate(input: number, inputEnd: number, history: number, output: number, outputEnd: number): number;
  inputPosition(): number;
  outputPosition(): number;
  startDeflate(dictionaryLength: number, length: number, level: number): void;
  deflateStrip(): boolean;
  finishDeflate(isLast: boolean): number;
}

type Constant =
  | `${"INFLATE" | "DEFLATE"}_INPUT${"" | "_SIZE"}`
  | `INFLATE_OUTPUT${"" | "_SIZE"}`
  | "DEFLATE_OUTPUT"
  | "STATE"
  | "STATE_SIZE";

export type Kernel = Functions & Record<Constant, number> & { bytes: Uint8Array };

let loading: Promise<Kernel | undefined> | undefined;

/** Undefined where WebAssembly or its SIMD cannot run. */
export function loadDeflateKernel(): Promise<Kernel | undefined> {
  loading ??= loadKernel(compiled).then((instantiate) => {
    if (!instantiate) return undefined;
    const instance = instantiate();
    // The first buffer that a thread loses makes V8 drop all its optimized code, so that happens before there is any.
    if (instance.memory.buffer) instance.memory.grow(0);
    // Reading a global is a call into the engine, so each is read once. The memory never grows.
    const members = Object.entries(instance).map(([name, member]) => [name, member.valueOf()]);
    return { ...Object.fromEntries(members), bytes: new Uint8Array(instance.memory.buffer) };
  });
  return loading;
}

/** Continues a CRC-32 over bytes that lie outside the kernel. */
export function crc32In(kernel: Kernel, bytes: Uint8Array, previous: number): number {
  let crc = previous;
  for (let at = 0; at < bytes.length; at += kernel.INFLATE_INPUT_SIZE) {
    const piece = bytes.subarray(at, at + kernel.INFLATE_INPUT_SIZE);
    kernel.bytes.set(piece, kernel.INFLATE_INPUT);
    crc = kernel.crc32(kernel.INFLATE_INPUT, piece.length, crc);
  }
  return crc >>> 0;
}
