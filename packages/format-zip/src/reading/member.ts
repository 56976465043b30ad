import { ArchiveError, Source } from "@raft-archive/core";
import { uint16, uint32 } from "@raft-archive/kit";
import { readLocalName } from "#platform/reading/parser";
import { BACKSLASH, LENGTH, SIGNATURE, SLASH } from "../layout.ts";
import type { Member } from "./directory/index.ts";
import { localHeaderLength } from "./header.ts";

/** Why a member with a local header of this length has no right to its data, if so. */
export function placementError(member: Member, archive: Source, headerLength: number): ArchiveError | undefined {
  const dataEnd = member.start + headerLength + member.header.compressedSize;
  if (member.start < 0 || dataEnd > archive.size) {
    return new ArchiveError("corrupt", "the central directory places its data outside the archive");
  }
  if (dataEnd <= member.end) return undefined;
  return new ArchiveError("corrupt", "its data overlaps another entry or the central directory", {
    offset: member.start,
    hint: "The archive is damaged, or was built to expand without bound.",
  });
}

/** The member's data in `space`, all of its stretch of the archive. Undefined if `openData` may have something to report. */
export function sliceData({ header }: Member, space: Uint8Array): Uint8Array | undefined {
  const start = localHeaderLength(space);
  const end = start + header.compressedSize;
  if (uint32(space, 0) !== SIGNATURE.local || end > space.length) return undefined;
  const { name } = header;
  if (uint16(space, 26) !== name.length) return undefined;
  for (let i = 0; i < name.length; i++) if (space[LENGTH.local + i] !== name[i]) return undefined;
  return space.subarray(start, end);
}

/** Reads the local header, and returns the data behind it. */
export async function openData(member: Member, archive: Source, onOtherName: () => void): Promise<Source> {
  const { header, start, end } = member;
  const space = archive.slice(start, end - start);
  const fixed = await space.peek(LENGTH.local);
  if (uint32(fixed, 0) !== SIGNATURE.local) {
    throw new ArchiveError("corrupt", "no local header is where the central directory says", { offset: start });
  }
  const headerLength = localHeaderLength(fixed);
  const error = placementError(member, archive, headerLength);
  if (error) throw error;
  if (!isSameName(readLocalName(await space.read(headerLength)), header.name)) onOtherName();
  return new Source(space.lend(header.compressedSize));
}

const isSeparator = (byte: number): boolean => byte === SLASH || byte === BACKSLASH;

/** Some Windows tools spell the two copies of a name with different separators or code pages. */
function isSameName(local: Uint8Array, central: Uint8Array): boolean {
  for (let i = 0; i < local.length || i < central.length; i++) {
    if (local[i] === central[i] || (isSeparator(local[i]) && isSeparator(central[i]))) continue;
    return local[i] >= 0x80 && central[i] >= 0x80;
  }
  return true;
}
