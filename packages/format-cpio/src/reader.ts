import {
  ArchiveError,
  type Chunks,
  checkLimit,
  type Entry,
  fromUnixTime,
  type Item,
  type ReadContext,
  type ReadFormat,
  type Source,
} from "@raft-archive/core";
import { concat, drain, flatten, iterate, type Steps, wait } from "@raft-archive/core/contract";
import { type Part, paddingFor, paddingPart, skipZeros, typeOfMode, verifySum } from "@raft-archive/kit";
import { addBytes, decodeHeader, type Header, LAYOUTS, type Layout, repeatsContent, TRAILER_NAME } from "./header.ts";
import { HardLinks } from "./links.ts";
import { isCutMagic, LONGEST_MAGIC, variantOf } from "./variant.ts";

const TYPE_MASK = 0o170000;
const CONTIGUOUS_FILE = 0o110000;
const ENOUGH_TO_RECOGNISE = 512;
const BLOCK_SIZE = 512;

/** What an editor needs to know besides the entries. */
export interface Findings {
  /** For new members: that of the archive which is being read. Readers do not expect a mixture. */
  layout: Layout;
  /** The ends of archives that another follows, until they are written. */
  divisions: Part[];
  /** The last trailer and its padding. */
  ending: Part[];
}

/** The details of an original, whose chunks are its content and the padding of that. */
export interface MemberHead {
  /** The header, the name and a symbolic link's target. */
  bytes: Uint8Array;
  header: Header;
  layout: Layout;
}

/** Reads archive after archive, as the Linux kernel does with an initramfs. Later ones may be compressed. */
export const readCpio: ReadFormat = (source, context) => iterate(itemsOf(source, context));

export function* itemsOf(input: Source, context: ReadContext, findings?: Findings): Steps<void, Item> {
  let source = input;
  yield* tellVariant(source, context, findings);
  for (let compressedParts = 0, parts = 1; ; parts++) {
    if (findings) findings.divisions.push(...findings.ending.splice(0));
    else if (parts === 2) context.tellManner?.({ unkept: "the division into several archives" });
    yield* readArchive(source, context, findings);
    const end = source.position;
    const hasMore = yield* wait(skipZeros(source, context));
    const offset = source.position;
    findings?.ending.push({
      alignment: hasMore ? findings.layout.alignment : 1,
      ...paddingPart(offset - end, offset, BLOCK_SIZE),
    });
    if (!hasMore) return;
    if (yield* startsArchive(source)) continue;
    const unpacked = yield* wait(context.unfilter(source, (head) => variantOf(head) !== undefined));
    const wasCompressed = unpacked !== source;
    // Each is read through those before it, and one may hold another.
    if (wasCompressed) checkLimit(context.limits, "filters", ++compressedParts, { offset });
    if (wasCompressed && findings) context.tellManner?.({ unkept: "the compression of a later archive in the file" });
    // Contents must stay readable out of order if the input's were.
    source = wasCompressed && input.seekable ? yield* wait(context.seekable(unpacked)) : unpacked;
    if (wasCompressed && !(yield* wait(skipZeros(source, context)))) return;
    if (yield* startsArchive(source)) continue;
    context.warn("trailing-data", `ignored data after the end of the cpio archive, at byte ${offset}`);
    // A filter verifies its checksum only when it is read to its end.
    if (!source.seekable) yield drain(source.lend());
    return;
  }
}

function* tellVariant(source: Source, context: ReadContext, findings?: Findings): Steps {
  const { variant } = layoutOf(yield* wait(source.peek(LONGEST_MAGIC)), source.position);
  const isKept = findings || variant === "odc" || variant === "newc";
  const unkept = isKept ? undefined : `the ${variant} variant, which becomes newc`;
  context.tellManner?.({ format: variant === "odc" ? "odc" : "cpio", unkept });
}

function* startsArchive(source: Source): Steps<boolean> {
  const head = yield* wait(source.peek(ENOUGH_TO_RECOGNISE));
  return variantOf(head) !== undefined || isCutMagic(head);
}

function* readArchive(source: Source, context: ReadContext, findings?: Findings): Steps<void, Item> {
  const links = new HardLinks();
  for (let count = 1; ; count++) {
    const offset = source.position;
    const layout = layoutOf(yield* wait(source.peek(LONGEST_MAGIC)), offset);
    if (findings) findings.layout = layout.variant === "afio" ? LAYOUTS.odc : layout;
    const fixed = yield* wait(source.read(layout.length));
    const header = decodeHeader(layout, fixed, offset);
    checkLimit(context.limits, "nameLength", header.nameSize - 1, { offset });
    const name = yield* wait(
      source.read(header.nameSize + paddingFor(layout.length + header.nameSize, layout.alignment)),
    );
    if (name[header.nameSize - 1] !== 0) {
      throw new ArchiveError("corrupt", "a cpio header is damaged: its name does not end where it says", { offset });
    }
    const path = context.decodeName(name.subarray(0, name.indexOf(0)));
    if (path === TRAILER_NAME) {
      yield* links.finish();
      if (!findings) return yield* wait(source.skip(header.size));
      checkLimit(context.limits, "metadataSize", header.size, { offset });
      findings.ending.push({ chunks: [fixed, name, yield* wait(source.read(header.size))] });
      return;
    }
    // Names that wait for their content are not yet counted by core.
    checkLimit(context.limits, "entries", count, { offset });

    const item = describe(path, header);
    const end = source.position + header.size + paddingFor(header.size, layout.alignment);
    let target: Uint8Array | undefined;
    if (item.entry.type === "symlink") {
      checkLimit(context.limits, "nameLength", header.size, { entry: path, offset });
      target = yield* wait(source.read(header.size));
      // Some writers count a NUL at the end.
      item.entry.linkTarget = context.decodeName(target).replace(/\0$/, "");
    } else if (item.entry.type === "file" && header.size > 0) {
      const start = source.position;
      const part = (from = 0, length = header.size): Chunks => source.lendFrom(start + from, length);
      item.content = layout.variant === "crc" ? () => verifySum(part(), addBytes, header.checksum) : part;
      item.part = part;
    }
    if (findings) {
      const details: MemberHead = { bytes: concat(target ? [fixed, name, target] : [fixed, name]), header, layout };
      const isEmpty = end === source.position;
      item.original = { details, chunks: () => (isEmpty ? [] : iterate(bodyOf(item, source, end))) };
    }
    for (const ready of links.arrange(item, header, !repeatsContent(layout))) yield ready;
    yield source.skipTo(end);
  }
}

/** By way of `content`, which verifies a checksum. */
function* bodyOf({ content }: Item, source: Source, end: number): Steps<void, Uint8Array> {
  if (content) yield* flatten(content());
  yield* flatten(source.lend(end - source.position));
}

function layoutOf(magic: Uint8Array, offset: number): Layout {
  const variant = variantOf(magic);
  if (variant === "rpm") {
    throw new ArchiveError("unsupported", "this is rpm's own cpio, whose names are kept in the package's header", {
      hint: "Open the whole .rpm file instead.",
    });
  }
  if (variant) return LAYOUTS[variant];
  if (!isCutMagic(magic)) throw new ArchiveError("corrupt", "a cpio header is damaged: it has no magic", { offset });
  throw new ArchiveError("truncated", "the input is truncated: the cpio archive has no trailer", { offset });
}

function describe(path: string, header: Header): Item {
  const { mode, uid, gid, linkCount } = header;
  const typeBits = mode & TYPE_MASK;
  const type = typeBits === 0 || typeBits === CONTIGUOUS_FILE ? "file" : typeOfMode(mode);
  const mtime = fromUnixTime(header.mtime);
  const entry: Entry = { path, type: type ?? "file", mode: mode & 0o7777, mtime, uid, gid, linkCount };
  if (entry.type === "file") entry.size = header.size;
  if (entry.type === "character-device" || entry.type === "block-device") {
    // HP-UX moves the device's number to the size field, and leaves 1 in its place.
    if (header.special === 1 && header.size > 0) Object.assign(header, { special: header.size, size: 0 });
    entry.deviceMajor = header.major || header.special >>> 8;
    entry.deviceMinor = header.minor || header.special & 0xff;
  }
  if (type) return { entry };
  return { entry, error: new ArchiveError("unsupported", `the file type ${typeBits.toString(8)} is not known`) };
}
