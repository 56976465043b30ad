import { ArchiveError, hasMagic, type ReadContext, type Source } from "@raft-archive/core";
import { skipZeros } from "@raft-archive/kit";
import { MAGIC, RAR4_SIGNATURE, RAR5_SIGNATURE } from "./magic.ts";
import { findArchive } from "./self-extractor.ts";

const RAR14_SIGNATURE = "RE~^";

/** Passes the signature, and a self-extractor's program before it. Returns the format's version. */
export async function readSignature(source: Source): Promise<4 | 5> {
  const start = await source.peek(RAR5_SIGNATURE.length);
  if (hasMagic(start, RAR14_SIGNATURE)) throw new ArchiveError("unsupported", "the RAR 1.4 format is not supported");
  if (!hasMagic(start, "Rar!")) {
    const offset = await findArchive(source);
    if (offset === undefined) throw new ArchiveError("unrecognised", "there is no RAR signature");
    await source.skip(offset);
  }
  const offset = source.position;
  const signature = await source.read(RAR4_SIGNATURE.length);
  if (hasMagic(signature, RAR4_SIGNATURE)) return 4;
  if (hasMagic(signature, `${MAGIC}\x01`) && (await source.read(1))[0] === 0) return 5;
  if (hasMagic(signature, MAGIC) && signature[MAGIC.length] > 1) {
    throw new ArchiveError("unsupported", "the signature is of a RAR format newer than RAR 5", { offset });
  }
  throw new ArchiveError("corrupt", "the RAR signature is damaged", { offset });
}

/** Passes the zeros that fill a volume to its size, or a file to a whole block, and tells what comes after them. */
export async function skipPadding(source: Source, context: ReadContext): Promise<"end" | "signature" | "other"> {
  if (!(await skipZeros(source, context))) return "end";
  return hasMagic(await source.peek(MAGIC.length), MAGIC) ? "signature" : "other";
}
