import { decodeText, type Entry, type ReadContext } from "@raft-archive/core";
import { hasRawBytes } from "@raft-archive/core/contract";
import { decodeCp437 } from "@raft-archive/kit";

const BACKSLASH = 0x5c;
const SLASH = 0x2f;

const STEP = { narrow: 0, inCommonPage: 1, wide: 2, run: 3 };
const RUN_IS_SHIFTED = 0x80;
const SHORTEST_RUN = 2;

/** A name in the code page of the machine that wrote it. */
export function decodeLegacyName(
  bytes: Uint8Array,
  isDos: boolean,
  context: ReadContext,
): Pick<Entry, "path" | "rawPath"> {
  const path = withSlashes(context.decodeName(bytes));
  if (!isDos || !hasRawBytes(path)) return { path };
  context.warnOnce("name-encoding", "some names are not UTF-8 and are shown as CP437; --encoding chooses another");
  const rawPath = Uint8Array.from(bytes, (byte) => (byte === BACKSLASH ? SLASH : byte));
  return { path: decodeCp437(rawPath), rawPath };
}

/** Either UTF-8, or a legacy name, a NUL, and the steps that make UTF-16 of it. */
export function decodeUnicodeName(bytes: Uint8Array, context: ReadContext): string {
  const end = bytes.indexOf(0);
  if (end < 0) return withSlashes(decodeText(bytes));
  const legacy = bytes.subarray(0, end);
  return withSlashes(followSteps(bytes.subarray(end + 1), legacy) || context.decodeName(legacy));
}

/** The first byte is the high byte that most characters share. Then each byte of four steps precedes their operands. */
function followSteps(bytes: Uint8Array, legacy: Uint8Array): string {
  const commonPage = bytes[0] << 8;
  let name = "";
  for (let at = 1; at < bytes.length; ) {
    const steps = bytes[at++];
    for (let shift = 6; shift >= 0 && at < bytes.length; shift -= 2) {
      const step = (steps >> shift) & 3;
      const operand = bytes[at++];
      if (step === STEP.narrow) name += String.fromCharCode(operand);
      else if (step === STEP.inCommonPage) name += String.fromCharCode(commonPage | operand);
      else if (step === STEP.wide) name += String.fromCharCode(operand | (bytes[at++] << 8));
      else {
        const [page, distance] = operand & RUN_IS_SHIFTED ? [commonPage, bytes[at++]] : [0, 0];
        const run = legacy.subarray(name.length, name.length + (operand & ~RUN_IS_SHIFTED) + SHORTEST_RUN);
        for (const byte of run) name += String.fromCharCode(page | ((byte + distance) & 0xff));
      }
    }
  }
  // Half a surrogate pair would pass for an escaped byte.
  return name.split("\0", 1)[0].replace(/\p{Surrogate}/gu, "\ufffd");
}

/** Done after decoding, because the backslash's byte is also the second half of some Asian characters. */
function withSlashes(name: string): string {
  return name.replaceAll("\\", "/");
}
