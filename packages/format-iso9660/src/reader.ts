import { ArchiveError, type Chunks, type Entry, type Item, type ReadContext, type Source } from "@raft-archive/core";
import { typeOfMode } from "@raft-archive/kit";
import { RECORD_FLAG } from "./layout.ts";
import { type Child, readChildren } from "./reading/directory.ts";
import type { Span } from "./reading/records.ts";
import { RockRidgeReader } from "./reading/rock-ridge.ts";
import { readVolume } from "./reading/volume.ts";

const RELOCATION_DIRECTORY = /^[._]?rr_moved$/i;

type ListDirectory = (directory: Span) => AsyncGenerator<Child>;

export async function* readIso(input: Source, context: ReadContext): AsyncGenerator<Item> {
  const image = await context.seekable(input);
  const volume = await readVolume(image, context);
  const extensions = new RockRidgeReader(image, volume.blockSize, context.limits);
  const list: ListDirectory = (directory) => readChildren(image, volume, extensions, directory, context);
  const guard = new LoopGuard(image.size);
  const firstNames = new Map<string, string>();

  guard.enter(volume.root, "/");
  const open = [{ prefix: "", children: list(volume.root) }];
  while (open.length > 0) {
    const { prefix, children } = open[open.length - 1];
    const { done, value: child } = await children.next();
    if (done) open.pop();
    if (done || child.rockRidge.isMoved) continue;
    const entry = describe(prefix + child.name, child, context);
    if (entry.type === "file") yield fileItem(entry, child, image, firstNames, context);
    else if (entry.type !== "directory") yield { entry };
    else {
      guard.enter(child.record, entry.path);
      if (RELOCATION_DIRECTORY.test(entry.path) && (await holdsOnlyMoved(list(child.record)))) continue;
      yield { entry };
      open.push({ prefix: `${entry.path}/`, children: list(child.record) });
    }
  }

  if (image.size < volume.size) {
    throw new ArchiveError("truncated", `the input is truncated: the ISO image should have ${volume.size} bytes`, {
      offset: image.size,
      hint: "The file may be an unfinished download or copy.",
    });
  }
}

/** In a sound image, directories neither repeat nor overlap, so together they are no larger than the image. */
class LoopGuard {
  readonly #starts = new Set<number>();
  readonly #imageSize: number;
  #total = 0;

  constructor(imageSize: number) {
    this.#imageSize = imageSize;
  }

  enter({ start, size }: Span, path: string): void {
    // One that reaches past the end is reported as a cut when it is read.
    this.#total += Math.max(0, Math.min(size, this.#imageSize - start));
    if (this.#starts.has(start) || this.#total > this.#imageSize) {
      const message = "the ISO image's directories form a loop or overlap";
      throw new ArchiveError("corrupt", message, { entry: path, offset: start });
    }
    this.#starts.add(start);
  }
}

async function holdsOnlyMoved(children: AsyncIterable<Child>): Promise<boolean> {
  let count = 0;
  for await (const { rockRidge } of children) {
    if (!rockRidge.isMoved) return false;
    count++;
  }
  return count > 0;
}

function describe(path: string, { record, rockRidge }: Child, context: ReadContext): Entry {
  const { posix, times, linkTarget, device } = rockRidge;
  const entry: Entry = { path, type: "file", mtime: record.time, ...times };
  const stated = posix && typeOfMode(posix.mode);
  if (posix) Object.assign(entry, { mode: posix.mode & 0o7777, uid: posix.uid, gid: posix.gid });
  if (record.flags & RECORD_FLAG.directory) entry.type = "directory";
  else if (linkTarget || stated === "symlink") {
    entry.type = "symlink";
    entry.linkTarget = linkTarget ? context.decodeName(linkTarget) : "";
  } else if (stated && stated !== "directory") entry.type = stated;
  return entry.type.endsWith("-device") ? { ...entry, ...device } : entry;
}

function fileItem(
  entry: Entry,
  child: Child,
  image: Source,
  firstNames: Map<string, string>,
  context: ReadContext,
): Item {
  const { extents, rockRidge, record } = child;
  const storedSize = extents.reduce((sum, { size }) => sum + size, 0);
  entry.size = rockRidge.zisofsSize ?? storedSize;
  const unsupported = rockRidge.unsupported ?? (record.isInterleaved ? "interleaved files" : undefined);
  if (unsupported) return { entry, error: new ArchiveError("unsupported", `${unsupported} are not supported`) };

  const identity = identityOf(entry, child);
  const linkTarget = identity && firstNames.get(identity);
  if (linkTarget && linkTarget !== entry.path) {
    const { size, ...link } = entry;
    return { entry: { ...link, type: "hardlink", linkTarget } };
  }
  if (identity) firstNames.set(identity, entry.path);

  const { zisofsSize } = rockRidge;
  if (zisofsSize === undefined) {
    const part = (start = 0, length = storedSize): Chunks => readExtents(image, narrow(extents, start, length));
    return { entry, content: part, part };
  }
  entry.compressedSize = storedSize;
  return {
    entry,
    async *content() {
      const { decodeZisofs } = await import("./reading/zisofs.ts");
      yield* decodeZisofs(image.slice(record.start, record.size), zisofsSize, context);
    },
  };
}

/**
 * What the names of one file have in common. Writers also let equal files share their extents, so the attributes must
 * match too. Empty files have no extent, and only Rock Ridge's serial number can join them.
 */
function identityOf({ size, mode, uid, gid, mtime }: Entry, { extents, rockRidge }: Child): string | undefined {
  const { serial = 0, linkCount = 0 } = rockRidge.posix ?? {};
  if (size === 0 && !(serial && linkCount > 1)) return undefined;
  const place = size === 0 ? "" : extents.map((extent) => `${extent.start}+${extent.size}`).join();
  return `${place} ${serial} ${size} ${mode} ${uid} ${gid} ${mtime?.getTime()}`;
}

/** The stretches of the image that hold a part of a file. */
function narrow(extents: Span[], from: number, length: number): Span[] {
  let offset = 0;
  return extents.map(({ start, size }) => {
    const [first, end] = [Math.max(from - offset, 0), Math.min(from + length - offset, size)];
    offset += size;
    return { start: start + first, size: Math.max(end - first, 0) };
  });
}

function readExtents(image: Source, extents: Span[]): Chunks {
  // An empty extent may point anywhere.
  const read = ({ start, size }: Span): Chunks => (size === 0 ? [] : image.slice(start, size).chunks(size));
  if (extents.length === 1) return read(extents[0]);
  return (async function* () {
    for (const extent of extents) yield* read(extent);
  })();
}
