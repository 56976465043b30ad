const SIZE_UNITS = ["KiB", "MiB", "GiB", "TiB"];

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

export function lastPartOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** "site" for "site.tar.gz". */
export function stemOf(name: string): string {
  return name.replace(/(?<=.)(\.(tar|raft|cpio))?\.\w+$/i, "");
}
