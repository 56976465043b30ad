import type { Chunks } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import type { Converter } from "./converter.ts";
import { arm, arm64, armThumb, ia64, powerPc, sparc } from "./fixed-width.ts";
import { riscV } from "./riscv.ts";
import { createX86 } from "./x86.ts";

export type Architecture = "x86" | "arm" | "armthumb" | "arm64" | "powerpc" | "sparc" | "ia64" | "riscv";

const STATELESS = { arm, armthumb: armThumb, arm64, powerpc: powerPc, sparc, ia64, riscv: riscV };

/** Undoes a BCJ filter, which makes the targets of calls absolute so that calls of one function look alike. */
export async function* decodeBranches(
  architecture: Architecture,
  chunks: Chunks,
  startOffset = 0,
): AsyncGenerator<Uint8Array> {
  const convert: Converter = architecture === "x86" ? createX86() : STATELESS[architecture];
  let address = startOffset | 0;
  let undecided = NO_BYTES;
  for await (const chunk of chunks) {
    const code = new Uint8Array(undecided.length + chunk.length);
    code.set(undecided);
    code.set(chunk, undecided.length);
    const done = convert(viewOf(code), address);
    address = (address + done) | 0;
    undecided = code.slice(done);
    if (done > 0) yield code.subarray(0, done);
  }
  if (undecided.length > 0) yield undecided;
}
