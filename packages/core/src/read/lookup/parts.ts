// A stretch of an entry's content.
import type { Chunks } from "../../base/bytes.ts";
import { iterate, leave, pullerOf, type Steps, wait } from "../../base/driver.ts";
import type { Extent } from "../../entry/entry.ts";
import type { Lifetime } from "../../plugin/lifetime.ts";
import type { Item } from "../../plugin/plugin.ts";
import { ReadMember } from "../read-member.ts";
import type { ReadOperation } from "../read-operation.ts";

/** The content from `start` to before `end`, which must not pass a size that is known. All of it is verified. */
export function openPart(item: Item, start: number, end: number, operation: ReadOperation): Chunks {
  const open = (what: Item): Chunks => new ReadMember(what, operation, true).open(true);
  const { size } = item.entry;
  const reachesEnd = end >= (size ?? Infinity);
  if (item.error || (start === 0 && reachesEnd)) return open(item);
  if (start >= end) return [];
  if (item.part && size !== undefined) return open(narrowed(item, item.part, start, end));
  return iterate(excerpt(open(item), start, reachesEnd ? Infinity : end, operation));
}

/** A part as an item in its own right. */
function narrowed({ entry }: Item, part: NonNullable<Item["part"]>, start: number, end: number): Item {
  const sparse: Extent[] = [];
  let [before, inside] = [0, 0];
  for (const { offset, length } of entry.sparse ?? [{ offset: 0, length: end }]) {
    const [from, to] = [Math.max(offset, start), Math.min(offset + length, end)];
    before += Math.max(Math.min(length, start - offset), 0);
    if (from >= to) continue;
    sparse.push({ offset: from - start, length: to - from });
    inside += to - from;
  }
  return { entry: { ...entry, size: end - start, sparse }, content: () => (inside > 0 ? part(before, inside) : []) };
}

/** Passes over what comes before `start`, and stops at `end`. */
export function* excerpt(content: Chunks, start: number, end: number, lifetime: Lifetime): Steps<void, Uint8Array> {
  const chunks = pullerOf(content);
  try {
    for (let at = 0; at < end; ) {
      const next = yield* wait(chunks.next());
      if (next.done) return;
      const piece = next.value.subarray(Math.max(start - at, 0), Math.min(end - at, next.value.length));
      at += next.value.length;
      yield piece.length > 0 ? piece : lifetime.pace();
    }
  } finally {
    yield leave(chunks);
  }
}
