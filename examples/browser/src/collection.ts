// What is open: an archive, or loose files to pack.
import type { Secret } from "./activity.ts";
import type { Reading, Row } from "./jobs.ts";
import { lastPartOf } from "./words.ts";

export interface Archive extends Secret {
  input: File | string;
}

export interface Collection {
  archive?: Archive;
  name: string;
  kind: string;
  rows: Row[];
  /** Whether `rows` are all that there are. */
  state: "listing" | "incomplete" | "whole";
  /** Of all contents, once every size is known. */
  size?: number;
}

// The file system may keep all of a compressed tar in memory. A larger one is read from its start each time.
const LARGEST_MOUNTED = 256 * 1024 * 1024;

export function sizeOf(rows: readonly Row[]): number | undefined {
  const isKnown = rows.every(({ type, size }) => type !== "file" || size !== undefined);
  return isKnown ? rows.reduce((sum, { size = 0 }) => sum + size, 0) : undefined;
}

export function archiveAt(input: File | URL): Archive {
  if (input instanceof File) return { input, name: input.name };
  const name = lastPartOf(input.pathname) || input.hostname;
  try {
    return { input: input.href, name: decodeURIComponent(name) };
  } catch {
    return { input: input.href, name };
  }
}

/** Loose files with more of them. A file or folder takes the place of an earlier one of its name. */
export function gather(earlier: readonly Row[], added: readonly Row[]): { files: Collection; replaced: string[] } {
  const rootOf = ({ path }: Row): string => path.split("/")[0];
  const taken = new Set(added.map(rootOf));
  const rows = [...earlier.filter((row) => !taken.has(rootOf(row))), ...added];
  const name = new Set(rows.map(rootOf)).size === 1 ? rootOf(rows[0]) : "files";
  const replaced = [...new Set(earlier.map(rootOf))].filter((root) => taken.has(root));
  return { files: { name, kind: "to pack", rows, state: "whole", size: sizeOf(rows) }, replaced };
}

/** The row that has the content of `chosen`, which may be a hard link. */
export function holderOf({ rows }: Collection, chosen: Row): Pick<Reading, "index" | "row"> {
  const tidy = (path = ""): string => path.replace(/^(\.?\/)+/, "");
  let index = rows.indexOf(chosen);
  while (rows[index]?.type === "hardlink") {
    const [link, target] = [index, tidy(rows[index].linkTarget)];
    index = rows.findLastIndex((row, at) => at < link && tidy(row.path) === target);
  }
  if (rows[index]?.type !== "file") throw new Error("this link leads to no file in the archive");
  return { index, row: rows[index] };
}

/** Whether to open it as a file system, which takes a whole archive. */
export function isMountable({ state, kind, size = Infinity }: Collection): boolean {
  return state === "whole" && (!kind.includes("+") || size < LARGEST_MOUNTED);
}
