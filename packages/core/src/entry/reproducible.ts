// `reproducible` erases in the writer, where every entry passes, but `map` has the last word.
import type { Entry } from "./entry.ts";

const OWNERS = ["uid", "gid", "uname", "gname"] as const;
const TIMES = ["mtime", "atime", "ctime", "birthtime"] as const;

/** An entry on its way to a reproducible archive. */
export interface MappedEntry extends Entry {
  /** The owners and times that a `map` has set. */
  chosen?: Partial<Entry>;
}

/**
 * What a `map` is shown. With the owners left in, one that it sets could not be told from one that it passes on,
 * wherever the two happen to be equal. Times are objects and can be, so a `map` may still select by them.
 */
export function withoutOwners({ uid, gid, uname, gname, chosen, ...rest }: MappedEntry): Entry {
  return { ...rest, ...chosen };
}

/** Notes on `mapped` what a `map` has set, or an earlier one had. */
export function withChoices(mapped: Entry, before: MappedEntry): MappedEntry {
  const times = TIMES.filter((name) => mapped[name] !== before[name] || before.chosen?.[name]);
  const fields = [...OWNERS, ...times].filter((name) => mapped[name] !== undefined);
  return { ...mapped, chosen: Object.fromEntries(fields.map((name) => [name, mapped[name]])) };
}

/** The entry without anything that differs between two copies of one tree. */
export function makeReproducible(entry: MappedEntry, time: Date): Entry {
  const { atime, ctime, birthtime, uid, gid, uname, gname, linkCount, sparse, chosen, ...kept } = entry;
  return { ...kept, mtime: time, ...chosen };
}
