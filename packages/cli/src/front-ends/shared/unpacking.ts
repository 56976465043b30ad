// What "tar -x", "cpio -i" and "cpio -p" share.
import type { ArchiveError, Entry } from "@raft-archive/core";
import { ioError, type Operation } from "@raft-archive/core/internal";
import { type ExtractorOptions, extractInto, type Fill, statusOf } from "@raft-archive/disk/internal";

const SET_USER_ID = 0o4000;
const SET_GROUP_ID = 0o2000;

export const IS_ROOT: boolean = process.geteuid?.() === 0;

/** These tools do not create the directory that they are told to work in, so a slip in its name is noticed. */
export function checkDirectory(directory: string): void {
  try {
    if (!statusOf(directory).isDirectory()) throw new Error("it is not a directory");
  } catch (error) {
    throw ioError(`use the directory "${directory}"`, error);
  }
}

/** Puts entries into `directory`, by default replacing what is there. */
export async function unpack(
  directory: string,
  options: ExtractorOptions,
  operation: Operation,
  onError: (error: ArchiveError) => void,
  fill: Fill,
): Promise<void> {
  const settings = { overwrite: true, devices: true, setId: true, linksToExisting: true, ...options };
  await extractInto(directory, settings, operation, onError, (add, onEntryError) =>
    fill((entry, origin) => add(withSafeMode(entry, options), origin), onEntryError),
  );
}

/** A set-id bit is kept only for the owner that it was meant for: otherwise it would lend out our own rights. */
function withSafeMode(entry: Entry, { exactModes, ignoresUmask, owners }: ExtractorOptions): Entry {
  if (!entry.mode || !(entry.mode & (SET_USER_ID | SET_GROUP_ID))) return entry;
  const keeps = (id: number | undefined, ours: number | undefined): boolean =>
    Boolean(exactModes ?? ignoresUmask) && id !== undefined && (owners || id === ours || entry.type === "directory");
  let { mode } = entry;
  if (!keeps(entry.uid, process.geteuid?.())) mode &= ~SET_USER_ID;
  if (!keeps(entry.gid, process.getegid?.())) mode &= ~SET_GROUP_ID;
  return { ...entry, mode };
}
