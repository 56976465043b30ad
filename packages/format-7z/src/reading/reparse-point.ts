import { viewOf } from "@raft-archive/kit";

// On Windows, 7-Zip stores a link as the data of its NTFS reparse point.
export const LARGEST_REPARSE_POINT: number = 16 * 1024;

const TAG = 0;
const DATA_LENGTH = 4;
const DATA = 8;
const TARGET_OFFSET = 8;
const TARGET_LENGTH = 10;

/** Where the names begin, by tag: for a junction and for a symbolic link. */
const NAMES_BY_TAG: ReadonlyMap<number, number> = new Map([
  [0xa0000003, 16],
  [0xa000000c, 20],
]);

/** The target with "/" between its parts, or undefined if these bytes are no link. */
export function targetOfReparsePoint(bytes: Uint8Array): string | undefined {
  if (bytes.length < TARGET_LENGTH + 2) return undefined;
  const view = viewOf(bytes);
  const names = NAMES_BY_TAG.get(view.getUint32(TAG, true));
  if (!names || DATA + view.getUint16(DATA_LENGTH, true) !== bytes.length) return undefined;
  const start = names + view.getUint16(TARGET_OFFSET, true);
  const end = start + view.getUint16(TARGET_LENGTH, true);
  if (end > bytes.length) return undefined;
  const target = new TextDecoder("utf-16le").decode(bytes.subarray(start, end)).replaceAll("\\", "/");
  return target.replace(/^\/\?\?\/UNC\//, "//").replace(/^\/\?\?\//, "");
}
