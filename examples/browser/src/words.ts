import type { ArchiveError } from "raft-archive";

export type Failure = Partial<Pick<ArchiveError, "code" | "entry">> & { message: string };

const SIZE_UNITS = ["KiB", "MiB", "GiB", "TiB"];
const LONGEST_BRIEF = 40;
/** How browsers refuse a file that is no longer as it was picked. */
const STALE_FILE = /^(NotReadableError|NotFoundError)$/;

/** An error as plain data, as it would lose its own fields on the way from a worker. */
export function failureOf(error: unknown): Failure {
  const { code, message, entry } = error as Failure;
  for (let cause = error; cause instanceof Error; cause = cause.cause) {
    if (!STALE_FILE.test(cause.name)) continue;
    return { entry, message: "the file has changed, moved or become unreadable since it was picked. Pick it again." };
  }
  return { code, message, entry };
}

/** An error or a warning. */
export function describe(error: unknown): string {
  const { entry, message } = failureOf(error);
  return visible(entry === undefined ? `${message}` : `${entry}: ${message}`);
}

export function readableSize(bytes: number): string {
  const step = SIZE_UNITS.findLastIndex((_, index) => bytes >= 1024 ** (index + 1));
  return step < 0 ? `${bytes} B` : `${(bytes / 1024 ** (step + 1)).toFixed(1)} ${SIZE_UNITS[step]}`;
}

export function entryCount(count: number): string {
  return `${count.toLocaleString("en")} ${count === 1 ? "entry" : "entries"}`;
}

/** Spells out control characters, and the marks that make a name read as another. */
export function visible(name: string): string {
  return name.replace(/[\p{Cc}\p{Bidi_Control}]/gu, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A name for a message, in which it must leave room for what is said of it. */
export function brief(name: string): string {
  const characters = [...visible(name)];
  if (characters.length > LONGEST_BRIEF) characters.splice(LONGEST_BRIEF / 2, characters.length - LONGEST_BRIEF, "…");
  return characters.join("");
}

export function lastPartOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** "site" for "site.tar.gz". */
export function stemOf(name: string): string {
  return name.replace(/(?<=.)(\.(tar|raft|cpio))?\.\w+$/i, "");
}
