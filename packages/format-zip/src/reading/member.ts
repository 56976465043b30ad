import { ArchiveError, type ReadContext, Source } from "@raft-archive/core";
import { run, type Steps, wait } from "@raft-archive/core/contract";
import { uint16, uint32 } from "@raft-archive/kit";
import { readLocalName } from "#platform/reading/parser";
import { BACKSLASH, FLAG, FULL_32, LENGTH, SIGNATURE, SLASH, WRAP } from "../layout.ts";
import type { Member } from "./directory/index.ts";
import { type Header, localHeaderLength } from "./header.ts";

export const DIRECTORY_MAY_BE_WRONG =
  "If the central directory is wrong, --stream (stream) reads the entry without it.";

/** Why a member with a local header of this length has no right to its data, if so. */
export function placementError(member: Member, archive: Source, headerLength: number): ArchiveError | undefined {
  const dataEnd = member.start + headerLength + member.header.compressedSize;
  if (member.start < 0 || dataEnd > archive.size) {
    return new ArchiveError("corrupt", "the central directory places its data outside the archive", {
      hint: DIRECTORY_MAY_BE_WRONG,
    });
  }
  if (dataEnd <= member.end) return undefined;
  return new ArchiveError("corrupt", "its data overlaps another entry or the central directory", {
    offset: member.start,
    hint: `The archive is damaged, or was built to expand without bound. ${DIRECTORY_MAY_BE_WRONG}`,
  });
}

/** The member's data in `space`, all of its stretch of the archive. Undefined if `openData` may have something to report. */
export function sliceData({ header }: Member, space: Uint8Array): Uint8Array | undefined {
  const start = localHeaderLength(space);
  const end = start + header.compressedSize;
  if (uint32(space, 0) !== SIGNATURE.local || end > space.length) return undefined;
  if (!hasSameSums(space, header)) return undefined;
  const { name } = header;
  if (uint16(space, 26) !== name.length) return undefined;
  for (let i = 0; i < name.length; i++) if (space[LENGTH.local + i] !== name[i]) return undefined;
  return space.subarray(start, end);
}

/** Reads the local header, which `onHeader` gets to see, and returns the data behind it. */
export async function openData(
  member: Member,
  archive: Source,
  onHeader?: (local: Uint8Array) => void,
): Promise<Source> {
  const source = archive.slice(0, Math.min(member.end, archive.size));
  const local = await run(readLocalHeader(member, source, archive));
  onHeader?.(local);
  source.consume(local.length);
  return new Source(source.lend(member.header.compressedSize));
}

/** Moves `source` to the local header, and lends that. */
export function* readLocalHeader(member: Member, source: Source, archive: Source = source): Steps<Uint8Array> {
  let error = placementError(member, archive, LENGTH.local);
  if (error) throw error;
  source.seek(member.start);
  yield* wait(source.fill(LENGTH.local));
  const fixed = source.look(LENGTH.local);
  if (uint32(fixed, 0) !== SIGNATURE.local) {
    throw new ArchiveError("corrupt", "no local header is where the central directory says", { offset: member.start });
  }
  const length = localHeaderLength(fixed);
  error = placementError(member, archive, length);
  if (error) throw error;
  yield* wait(source.fill(length));
  return source.look(length);
}

/** Tools that read in order go by the local header, and would find something else. */
export function warnOfDifferences({ header }: Member, local: Uint8Array, path: string, context: ReadContext): void {
  if (!isSameName(readLocalName(local), header.name)) {
    context.warn("name-mismatch", "its local header gives it another name", path);
  }
  if (hasSameSums(local, header)) return;
  context.warn("header-mismatch", "its local header states another checksum or size than the central directory", path);
}

/** True also where the local header leaves them to a descriptor or a Zip64 field. */
export function hasSameSums(local: Uint8Array, { crc, compressedSize, size }: Header): boolean {
  if (uint16(local, 6) & FLAG.descriptor) return true;
  return (
    uint32(local, 14) === crc && isSameSize(uint32(local, 18), compressedSize) && isSameSize(uint32(local, 22), size)
  );
}

const isSameSize = (local: number, central: number): boolean => local === FULL_32 || local === central % WRAP;

const isSeparator = (byte: number): boolean => byte === SLASH || byte === BACKSLASH;

/** Some Windows tools spell the two copies of a name with different separators or code pages. */
function isSameName(local: Uint8Array, central: Uint8Array): boolean {
  for (let i = 0; i < local.length || i < central.length; i++) {
    if (local[i] === central[i] || (isSeparator(local[i]) && isSeparator(central[i]))) continue;
    return local[i] >= 0x80 && central[i] >= 0x80;
  }
  return true;
}
