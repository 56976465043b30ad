import {
  ArchiveError,
  type Entry,
  type Item,
  type MaybePromise,
  type ReadContext,
  type Source,
} from "@raft-archive/core";
import { collectLinkTarget } from "@raft-archive/kit";
import { Contents } from "./contents.ts";
import { Copies } from "./copies.ts";
import type { FileHeader } from "./headers.ts";
import { Keyring } from "./keys.ts";
import { type Member, readMembers } from "./members.ts";

export async function* readRar(input: Source, context: ReadContext): AsyncGenerator<Item> {
  // Solid archives and file copies go back to earlier data.
  const source = context.options.stream ? input : await context.seekable(input);
  const keyring = new Keyring(context);
  const contents = new Contents(context, keyring, source.seekable);
  const copies = new Copies(source, context, keyring);

  async function linkItem(entry: Entry, member: Member): Promise<Item> {
    try {
      const target = await collectLinkTarget(contents.read(member), context.limits);
      return { entry: { ...entry, linkTarget: context.decodeName(target) } };
    } catch (error) {
      if (!(error instanceof ArchiveError)) throw error;
      return { entry, error };
    }
  }

  function itemOf(
    { entry, copyOf }: FileHeader,
    member: Member,
    place: number,
    inSolidArchive: boolean,
  ): MaybePromise<Item> {
    // RAR 4 keeps a link's target as its content.
    if (entry.type === "symlink" && entry.linkTarget === undefined) return linkItem(entry, member);
    if (entry.type !== "file") return { entry };
    const { size } = member.packing;
    // In a copy, a size of 0 may only mean that this header has no data.
    entry.size = copyOf === undefined ? size : size || undefined;
    if (copyOf !== undefined) return { entry, content: () => copies.read(place, copyOf) };
    const { checksums, continues } = member.lastPart;
    // Only the last part has the content's checksum, and a stream has yet to come to it.
    if (!continues) {
      if (checksums.crc32 !== undefined && !checksums.keyed) entry.crc32 = checksums.crc32;
      entry.compressedSize = member.parts.reduce((total, part) => total + part.size, 0);
    }
    const solid = member.compressed && (inSolidArchive || member.previous) ? member.first : undefined;
    return { entry, content: () => contents.read(member), solid };
  }

  let place = 0;
  for await (const { header, member, inSolidArchive } of readMembers(source, context, keyring)) {
    yield itemOf(header, member, place++, inSolidArchive);
    if (inSolidArchive && !source.seekable) await contents.pass(member);
  }
}
