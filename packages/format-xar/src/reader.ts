import { toHex } from "@raft-archive/codecs/ciphers/crypto";
import { ArchiveError, checkLimit, type Item, type ReadContext, type Source } from "@raft-archive/core";
import { collect, drain } from "@raft-archive/core/contract";
import { badTable } from "./element.ts";
import { readHeader } from "./header.ts";
import { readStored, type Stored, verified, ZLIB } from "./heap.ts";
import type { Member } from "./member.ts";
import { parseTable, type Row } from "./reading/table.ts";

const LONGEST_DIGEST = 64;

export async function* readXar(input: Source, context: ReadContext): AsyncGenerator<Item> {
  const { limits } = context;
  const source = await context.seekable(input);
  const { members, heap } = await readTable(source, context);
  const originals = new Map(
    members.filter(({ isOriginal }) => isOriginal).map((member) => [member.originalId, member]),
  );
  const firstNames = new Map<Member, string>();
  const cutOff: string[] = [];
  let attributeBytes = 0;
  for (const member of members) {
    const { entry, originalId } = member;
    const original = originals.get(originalId);
    // Whichever name comes first gets the content, since a link must follow its target.
    const holder = originalId !== undefined && original && !member.isOriginal ? original : member;
    const linkTarget = firstNames.get(holder);
    if (member.error) yield { entry, error: member.error };
    else if (storedParts(holder).some(({ offset, length }) => offset + length > heap.size)) cutOff.push(entry.path);
    else if (linkTarget !== undefined) yield { entry: { ...entry, type: "hardlink", size: undefined, linkTarget } };
    else if (originalId !== undefined && !original && !member.data) {
      yield { entry, error: badTable("a hard link's original is missing") };
    } else {
      if (originalId !== undefined) firstNames.set(holder, entry.path);
      // Attributes are decoded even for a listing, where core counts nothing, and all of them could share one stream.
      attributeBytes += Math.min(attributesSizeOf(holder), limits.metadataSize);
      if (attributeBytes > limits.expansionFloor) checkLimit(limits, "expansion", attributeBytes / source.size);
      yield await itemOf(entry.path, holder, heap, context);
    }
  }
  if (cutOff.length === 0) return;
  const others = cutOff.length > 1 ? ` and of ${cutOff.length - 1} more` : "";
  throw new ArchiveError("truncated", `the archive is truncated: the data of this entry${others} is missing`, {
    entry: cutOff[0],
    offset: source.size,
    hint: "The file may be an unfinished download or copy.",
  });
}

async function readTable(source: Source, context: ReadContext): Promise<{ members: Member[]; heap: Source }> {
  const { storedSize, size, hasChecksum } = await readHeader(source);
  const packed = source.slice(source.position, storedSize);
  const heap = source.slice(source.position + storedSize);
  checkLimit(context.limits, "decoderMemory", size);
  const xml = readStored(packed, { offset: 0, length: storedSize, size, encoding: ZLIB }, context);
  const { rows, checksum, isSigned } = await parseTable(xml, context).catch((error) => {
    const isUnplaced = error instanceof ArchiveError && !error.message.includes("table of contents");
    if (isUnplaced) error.message += " (in the table of contents)";
    throw error;
  });
  if (isSigned) context.tellManner?.({ unkept: "the signature" });
  if (hasChecksum && !checksum) throw badTable("it lacks the checksum that the header announces");
  if (checksum && checksum.attributes.style !== "none") {
    const digest = await heap.readAt(checksum.size("offset"), Math.min(checksum.size("size"), LONGEST_DIGEST));
    const expected = { style: checksum.attributes.style ?? "sha1", digest: toHex(digest) };
    await drain(verified(packed.chunks(), expected, "the table of contents", context));
  }
  return { members: rows.map(withFullPath), heap };
}

/** A parent comes first, so its path is already whole. */
function withFullPath({ member, parent }: Row): Member {
  if (!member) throw badTable("a <file> is not closed");
  if (parent?.member) member.entry.path = `${parent.member.entry.path}/${member.entry.path}`;
  return member;
}

function storedParts({ data, attributes }: Member): Stored[] {
  return [...attributes.map(([, value]) => value), ...(data ? [data] : [])];
}

function attributesSizeOf({ attributes }: Member): number {
  return attributes.reduce((total, [, { size }]) => total + size, 0);
}

async function itemOf(path: string, member: Member, heap: Source, context: ReadContext): Promise<Item> {
  const { data, attributes } = member;
  const entry = { ...member.entry, path };
  try {
    checkLimit(context.limits, "metadataSize", attributesSizeOf(member));
    const xattrs = new Map<string, Uint8Array>();
    for (const [name, value] of attributes)
      xattrs.set(name, new Uint8Array(await collect(readStored(heap, value, context))));
    if (xattrs.size > 0) entry.xattrs = xattrs;
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error;
    error.message += " (in an extended attribute)";
    return { entry, error };
  }
  return entry.type === "file" ? { entry, content: () => (data ? readStored(heap, data, context) : []) } : { entry };
}
