import {
  ArchiveError,
  type Entry,
  type Item,
  type ReadContext,
  type ReadFormat,
  type Source,
} from "@raft-archive/core";
import { isAllZero, iterate, type Steps, wait } from "@raft-archive/core/contract";
import { isHeader } from "./block/checksum.ts";
import { BLOCK_SIZE, FIELDS, FLAGS, padded } from "./block/layout.ts";
import { parseCount } from "./block/records.ts";
import type { DialectName } from "./holdings.ts";
import { dialectFor } from "./read/dialect.ts";
import { passEnd, truncated } from "./read/ending.ts";
import { type Extension, Extensions, isExtensionFlag } from "./read/extensions.ts";
import { flagOf, HeaderDecoder, isEntryFlag, readCount, sizeOf } from "./read/header.ts";
import { itemOf } from "./read/item.ts";
import { textAt } from "./read/pax.ts";

/** Members that are no entries, and what to tell the user about each. */
const BOOKKEEPING = new Map<string, string | undefined>([
  [FLAGS.volumeLabel, undefined],
  [FLAGS.gnuRenames, "an old GNU list of renames was not applied"],
  [FLAGS.solarisAttribute, "Solaris attribute files were left out"],
  [FLAGS.starInodeOnly, "members of a star dump that have no content were left out"],
]);

/** An editor, which is told of every byte as it is passed. */
export interface Bystander {
  /** Kept up to date with the global records in force. */
  readonly globals: Map<string, Uint8Array>;
  /** At the content of a member, which `dialect` could write like all before it. */
  meetMember(item: Item & { end: number }, dialect: DialectName): void;
  /** Past the header of something that is no entry. It has to consume the `length` bytes that remain of that. */
  meetPart(length: number, isWithinMember?: boolean): Steps;
  /** Past the end blocks. Unless another archive is read, it keeps what follows. */
  meetEnd(readsOn: boolean): Steps;
}

export const readTar: ReadFormat = (source, context) => iterate(itemsOf(source, context));

export function* itemsOf(source: Source, context: ReadContext, editor?: Bystander): Steps<void, Item> {
  const headers = new HeaderDecoder(context);
  const extensions = new Extensions(context, editor?.globals);
  // A damaged header gives no name to blame, so its error waits until the other entries have been read.
  let damage: ArchiveError | undefined;
  let dialect: DialectName | undefined;

  for (;;) {
    const offset = source.position;
    if (source.buffered < BLOCK_SIZE) yield* wait(source.fill(BLOCK_SIZE));
    const block = source.look(BLOCK_SIZE);
    if (!isHeader(block)) {
      if (block.length > 0 && block.length < BLOCK_SIZE) throw damage ?? truncated("inside a header", offset);
      if (isAllZero(block)) {
        if (extensions.awaitsEntry) throw damage ?? truncated("between an extended header and its entry", offset);
        const readsOn = yield* wait(passEnd(source, context, editor !== undefined));
        if (editor) yield* editor.meetEnd(readsOn);
        if (!readsOn) break;
        extensions.endArchive();
      } else {
        damage ??= new ArchiveError("checksum", "a tar header is damaged: its checksum does not match", { offset });
        if (!(yield* wait(passDamagedEntry(block, source)))) break;
        extensions.forget();
        yield context.pace();
      }
      continue;
    }

    source.consume(BLOCK_SIZE);
    const flag = flagOf(block);
    const isEntry = isEntryFlag(flag);
    if (!isEntry && isExtensionFlag(flag)) {
      yield* extensions.read(flag, sizeOf(block, offset), source);
      if (flag !== FLAGS.paxGlobal) continue;
      if (editor) yield* editor.meetPart(0, extensions.awaitsEntry);
      yield context.pace();
      continue;
    }

    const entry = headers.decode(block);
    const extension = extensions.applyTo(entry);
    const size = storedSizeOf(block, extension, offset);
    if (!isEntry && BOOKKEEPING.has(flag)) {
      const message = BOOKKEEPING.get(flag);
      if (editor) yield* editor.meetPart(padded(size));
      else {
        if (message) context.warnOnce(`skipped-type-${flag}`, message);
        else context.tellManner?.({ unkept: "the volume label" });
        yield source.skip(padded(size));
      }
      yield context.pace();
      continue;
    }

    const needed = dialectFor(dialect, block, extension);
    if (needed !== dialect) context.tellManner?.({ format: needed });
    dialect = needed;
    warnOfOddities(entry, flag, context);
    const item = yield* wait(itemOf({ entry, block, size, extension }, source, context.limits));
    if (flag === FLAGS.continuation || extension?.isContinuation) item.error = continuationError();
    else if (extension?.error) item.error = extension.error;

    editor?.meetMember(item, dialect);
    yield item;
    yield source.skipTo(item.end);
  }
  if (damage) throw damage;
}

/** The length of what follows the header. */
function storedSizeOf(block: Uint8Array, extension: Extension | undefined, offset: number): number {
  const stated = extension && textAt(extension.records, "size");
  const size = stated === undefined ? sizeOf(block, offset) : parseCount(stated);
  if (size === undefined) throw new ArchiveError("corrupt", "a pax size record holds no valid size", { offset });
  return size;
}

/**
 * Moves past an entry whose header is damaged, if its size still leads to a header. Searching for the next header
 * instead would take the members of a tar inside the tar for entries.
 */
async function passDamagedEntry(block: Uint8Array, source: Source): Promise<boolean> {
  const size = readCount(block, FIELDS.size);
  if (size === undefined || !isEntryFlag(flagOf(block))) return false;
  try {
    await source.skip(BLOCK_SIZE + padded(size));
    return isHeader(await source.peek(BLOCK_SIZE));
  } catch (error) {
    // The damage is the cause to report, not the end of the input that a wrong size ran into.
    if (error instanceof ArchiveError && error.code === "truncated") return false;
    throw error;
  }
}

function warnOfOddities({ path, mode, mtime, uid, gid }: Entry, flag: string, context: ReadContext): void {
  if (!isEntryFlag(flag))
    context.warnOnce("unknown-type", `the unknown type "${flag}" was read as a regular file`, path);
  if (mode === undefined || mtime === undefined || uid === undefined || gid === undefined) {
    context.warnOnce("bad-field", "a mode, time or owner that is no valid number was ignored", path);
  }
}

function continuationError(): ArchiveError {
  return new ArchiveError("unsupported", "this is the rest of a file that begins in another volume", {
    hint: "Multi-volume tar archives cannot be read. Extract the set with GNU tar's --multi-volume.",
  });
}
