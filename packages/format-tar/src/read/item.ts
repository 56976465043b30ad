// Finds an entry's content and its end, in what follows its header.
import {
  ArchiveError,
  type Chunks,
  type Entry,
  type Item,
  type Limits,
  type MaybePromise,
  type Source,
} from "@raft-archive/core";
import { isAllZero, run, type Steps, wait } from "@raft-archive/core/contract";
import { isHeader } from "../block/checksum.ts";
import { BLOCK_SIZE, FLAG_OF_TYPE, FLAGS, padded } from "../block/layout.ts";
import type { Extension } from "./extensions.ts";
import { flagOf } from "./header.ts";
import { checkedExtents, readBlockMap, readPaxMap, solarisExtents, withoutHoles } from "./sparse.ts";

/** All that the headers say of one entry. `size` is the length that they state for what follows. */
interface Member {
  entry: Entry;
  /** It lasts only until more is read. */
  block: Uint8Array;
  size: number;
  extension?: Extension;
}

type TarItem = Item & { end: number };

/** `source` stands just past the header, and is left at the content. */
export function itemOf(member: Member, source: Source, limits: Limits): MaybePromise<TarItem> {
  const { entry, block, size, extension } = member;
  // Before directories had a type, a slash marked them.
  if (entry.type === "file" && entry.path.endsWith("/")) entry.type = "directory";
  if (entry.type !== "file") return size === 0 ? { entry, end: source.position } : run(sizedItem(member, source));
  const mayBeSparse = extension !== undefined || flagOf(block) === FLAGS.sparse;
  return mayBeSparse ? run(extendedFileItem(member, source, limits)) : fileItem(entry, size, source);
}

function fileItem(entry: Entry, size: number, source: Source): TarItem {
  entry.size = size;
  const start = source.position;
  const part = (from = 0, length = size): Chunks => source.lendFrom(start + from, length);
  return { entry, content: part, part, end: start + padded(size) };
}

/** A sparse map that is wrong fails this entry alone, as the next one's place is known. */
function* extendedFileItem({ entry, block, size, extension }: Member, source: Source, limits: Limits): Steps<TarItem> {
  const hasBlockMap = flagOf(block) === FLAGS.sparse;
  const blockMap = hasBlockMap
    ? yield* wait(readBlockMap(block.slice(), source, limits, extension?.records))
    : undefined;
  const [dataEnd, end] = [source.position + size, source.position + padded(size)];
  try {
    const map = blockMap ?? (extension && (yield* readPaxMap(extension, source, size, limits)));
    if (map) {
      const start = source.position;
      const sparse = checkedExtents(map, dataEnd - start);
      const part = (from = 0, length = dataEnd - start): Chunks => source.lendFrom(start + from, length);
      return { entry: { ...entry, size: map.size, sparse }, content: part, part, end };
    }
  } catch (error) {
    if (!(error instanceof ArchiveError) || error === source.failure) throw error;
    return { entry, error, end };
  }
  const sparse = extension && solarisExtents(extension.records, size);
  if (!sparse) return fileItem(entry, size, source);
  const whole = source.content(size);
  return { entry: { ...entry, size, sparse }, content: () => withoutHoles(sparse, whole()), end };
}

/** Something other than a file that states a size. Writers differ on whether data follows, so the next block decides. */
function* sizedItem({ entry, block, size, extension }: Member, source: Source): Steps<TarItem> {
  const isLink = entry.type === "hardlink";
  let hasData = flagOf(block) === FLAGS.gnuDumpedDirectory;
  if (!hasData && flagOf(block) !== FLAG_OF_TYPE.directory) {
    const next = yield* wait(source.peek(BLOCK_SIZE));
    // Only pax lets a hard link carry data, so elsewhere zeros are the end blocks.
    hasData = isAllZero(next) ? isLink && extension !== undefined : !isHeader(next);
  }
  // The link may be the only name that carries the content, so it becomes a file of its own.
  if (hasData && isLink) return fileItem({ ...entry, type: "file", linkTarget: undefined }, size, source);
  return { entry, end: source.position + (hasData ? padded(size) : 0) };
}
