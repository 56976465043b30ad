import type { Chunks } from "../base/bytes.ts";
import type { Entry } from "./entry.ts";
import type { Member } from "./member.ts";

/** A member as it lies in an archive that is being edited. */
export interface Original<Details = unknown> {
  /** What the editor's reader has to tell its writer about this member. */
  details: Details;
  /** Its bytes. Like `content`, of which it takes the place, it is called at most once before the next item. */
  chunks(): Chunks;
  /** Set by core, where a caller's function could change the item's own entry. */
  asRead?: Entry;
}

/** A member that may be one of an archive which is being edited. */
export interface EditableMember extends Member {
  /** Its own bytes, which stand for the entry `asRead`. */
  readonly original?: { details: unknown; asRead: Entry; open(): Chunks };
}

/** Keeps a copy that shows later whether anything has changed, also a date or a map that was changed in place. */
export function takeSnapshot({ entry, original }: { entry: Entry; original?: Original }): void {
  if (!original) return;
  const copy: Record<string, unknown> = { ...entry };
  for (const key in copy) if (typeof copy[key] === "object") copy[key] = deepCopy(copy[key]);
  original.asRead = copy as unknown as Entry;
}

function deepCopy(value: unknown): unknown {
  return value instanceof Date ? Object.assign(new Date(value), value) : structuredClone(value);
}

/** For entries and the values in them. A field that is undefined is as good as none. */
export function isSame(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  if (one instanceof Map) return other instanceof Map && isSame([...one], [...other]);
  if (one instanceof Uint8Array) {
    return other instanceof Uint8Array && one.length === other.length && one.every((byte, i) => byte === other[i]);
  }
  if (one instanceof Date && !(other instanceof Date && one.getTime() === other.getTime())) return false;
  const [first, second] = [one, other] as Record<string, unknown>[];
  for (const key in first) if (!isSame(first[key], second[key])) return false;
  for (const key in second) if (second[key] !== undefined && first[key] === undefined) return false;
  return true;
}
