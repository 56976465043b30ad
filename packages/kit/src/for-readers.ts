// Steps that the readers of several formats take.

import { ArchiveError, type Chunks, type Context, checkLimit, type Limits, type Source } from "@raft-archive/core";
import { collect, hasRawBytes, watch } from "@raft-archive/core/contract";

/** Passes padding. False if nothing else was left. */
export async function skipZeros(source: Source, context: Context): Promise<boolean> {
  while (await source.fill(1)) {
    const window = source.look();
    let at = 0;
    while (at < window.length && window[at] === 0) at++;
    source.consume(at);
    if (at < window.length) return true;
    await context.pace();
  }
  return false;
}

/** The target of a link that is stored as its content. */
export function collectLinkTarget(content: Chunks, limits: Limits): Promise<Uint8Array> {
  let length = 0;
  const count = (chunk: Uint8Array): void => {
    length += chunk.length;
    checkLimit(limits, "nameLength", length);
  };
  return collect(watch(content, { see: count }));
}

/** One fault in a solid block fails many entries, and each needs an error of its own to carry its name. */
export function copyError<E>(error: E): E | ArchiveError {
  if (!(error instanceof ArchiveError)) return error;
  const { code, message, offset, hint, cause } = error;
  return new ArchiveError(code, message, { offset, hint, cause });
}

/**
 * For the error of a decoder that was given all of one entry's data. To run out of that is damage and not a cut,
 * and an offset into it would be taken for one into the archive.
 */
export function inArchiveTerms<E>(error: E): E | ArchiveError {
  if (!(error instanceof ArchiveError)) return error;
  if (error.code === "truncated") {
    return new ArchiveError("corrupt", "the compressed data is damaged: it ends too soon", { cause: error });
  }
  error.offset = undefined;
  return error;
}

export function warnOfJoinedArchives(context: Context, read: "first" | "last"): void {
  context.warnOnce("joined-archives", `this file holds several archives, and only the ${read} is read`);
}

/** Call with each name of a format that states no encoding. */
export function warnOfRawBytes(context: Context, name: string): void {
  if (!hasRawBytes(name)) return;
  context.warnOnce("name-encoding", "some names are not UTF-8; give their code page with --encoding");
}
