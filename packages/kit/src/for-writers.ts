// Steps that the writers of several formats take.
import { ArchiveError, type Chunks, type Entry, type Sink, type WriteContext } from "@raft-archive/core";

// An id that does not fit must not turn into root's, or anyone else's.
const NOBODY = 65534;
const DEFAULT_LEVEL = 6;
const HIGHEST_LEVEL = 9;

/** The entry's ids for fields that go up to `largest`. A change is reported as a loss. */
export function fitOwnerIds(
  { uid = 0, gid = 0 }: Entry,
  largest: number,
  context: WriteContext,
): { uid: number; gid: number } {
  if (uid > largest || gid > largest) context.lose("ownerIds");
  return { uid: uid > largest ? NOBODY : uid, gid: gid > largest ? NOBODY : gid };
}

/** The entry's time in seconds, for a field that goes from 0 to `largest`. A change is reported as a loss. */
export function fitMtime({ mtime }: Entry, largest: number, context: WriteContext): number {
  const seconds = Math.floor((mtime ?? context.defaultTime).getTime() / 1000);
  const fitted = Math.min(Math.max(seconds, 0), largest);
  if (mtime && fitted !== seconds) context.lose("mtime");
  return fitted;
}

/** The level for a format that does its own compressing, where 0 stores. */
export function levelFor(format: string, { options: { level = DEFAULT_LEVEL } }: WriteContext): number {
  if (Number.isInteger(level) && level >= 0 && level <= HIGHEST_LEVEL) return level;
  throw new ArchiveError("usage", `${format} has levels 0 to ${HIGHEST_LEVEL}, not ${level}`);
}

/** Copies from a spool, which never lets other events run by itself. */
export async function copyPaced(chunks: Chunks, sink: Sink, context: WriteContext): Promise<void> {
  for await (const chunk of chunks) {
    await sink.write(chunk);
    await context.pace();
  }
}
