// Android, USDZ and PyTorch map stored members into memory, so the data of those starts at a multiple of some number.
// A field of padding in the local header puts it there. A gap before the header would stop those who read in order.
import { ArchiveError } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { paddingFor, uint16, uint32, viewOf } from "@raft-archive/kit";
import { FIELD, FULL_16, LENGTH, METHOD, SIGNATURE } from "../layout.ts";
import type { Directory } from "../reading/directory/index.ts";
import { localHeaderLength } from "../reading/header.ts";
import { FieldWriter } from "../writing/records/fields.ts";

/** Plain zeros, and the fields of Android, USDZ and PyTorch. */
const PADDING_FIELDS: readonly number[] = [0, FIELD.alignment, 0x1986, 0x4246];
const ALIGNED_BY_NAME = /\.(apk|apex|usdz)$/i;
const [SMALLEST, LARGEST_COMMON] = [4, 64];
/** Android loads libraries by the page, and newer systems have the larger. */
const PAGES = [16384, 4096];
const FIELD_LENGTH = 6;
const FIELDS_LENGTH_AT = 28;

interface Padded {
  /** The fields that are no padding. */
  fields: Uint8Array[];
  hasPadding: boolean;
  /** What Android's field says. */
  stated?: number;
}

function splitPadding(header: Uint8Array): Padded {
  const found: Padded = { fields: [], hasPadding: false };
  for (let at = LENGTH.local + uint16(header, 26); at < header.length; ) {
    const [id, next] = [uint16(header, at), at + 4 + uint16(header, at + 2)];
    if (next <= header.length && !PADDING_FIELDS.includes(id)) found.fields.push(header.subarray(at, next));
    else found.hasPadding = true;
    if (id === FIELD.alignment && next <= header.length && next >= at + FIELD_LENGTH)
      found.stated = uint16(header, at + 4);
    at = next;
  }
  return found;
}

/** What the data of all stored files is aligned to, if that is no accident. Otherwise 1. */
export async function commonAlignment(directory: Directory, name = ""): Promise<number> {
  const { source } = directory;
  let isMeant = ALIGNED_BY_NAME.test(name);
  let alignment: number | undefined;
  for (let index = 0; index < directory.count; index++) {
    const record = directory.recordOf(index);
    if (uint16(record, 10) !== METHOD.stored || uint32(record, 20) === 0) continue;
    const { start, end } = directory.member(index);
    if (start < 0 || end - start < LENGTH.local) return 1;
    const fixed = await source.readAt(start, LENGTH.local);
    const length = localHeaderLength(fixed);
    if (uint32(fixed, 0) !== SIGNATURE.local || start + length > end) return 1;
    for (alignment ??= LARGEST_COMMON; (start + length) % alignment !== 0; ) alignment /= 2;
    if (alignment < SMALLEST) return 1;
    if (!isMeant && uint16(fixed, FIELDS_LENGTH_AT) > 0)
      isMeant = splitPadding(await source.readAt(start, length)).hasPadding;
  }
  return isMeant ? (alignment ?? SMALLEST) : 1;
}

export function alignmentOfNew(path: string, common: number): number {
  // A document's type is looked for right behind its name.
  if (common === 1 || path === "mimetype") return 1;
  return path.endsWith(".so") ? PAGES[0] : common;
}

/** The field that aligns the data behind a header which would otherwise end at `end`. */
export function paddingField(end: number, alignment: number): Uint8Array {
  const length = FIELD_LENGTH - 4 + paddingFor(end + FIELD_LENGTH, alignment);
  return FieldWriter.extra(FIELD.alignment, length).uint16(alignment).bytes;
}

/** The local header of a stored member that moves. It changes only if the data was aligned and would no longer be. */
export function realigned(header: Uint8Array, path: string, from: number, to: number, common: number): Uint8Array {
  if (from === to || (common === 1 && uint16(header, FIELDS_LENGTH_AT) === 0)) return header;
  const { fields, stated } = splitPadding(header);
  const wishes = [stated ?? 0, ...(common > 1 && path.endsWith(".so") ? PAGES : []), common];
  const alignment = wishes.find((wish) => wish > 1 && (from + header.length) % wish === 0) ?? 1;
  if ((to + header.length) % alignment === 0) return header;
  const fieldsStart = LENGTH.local + uint16(header, 26);
  const bare = concat([header.subarray(0, fieldsStart), ...fields]);
  const padded = concat([bare, paddingField(to + bare.length, alignment)]);
  if (padded.length - fieldsStart > FULL_16) {
    throw new ArchiveError("unsupported", `its header has no room to keep its data aligned to ${alignment} bytes`);
  }
  viewOf(padded).setUint16(FIELDS_LENGTH_AT, padded.length - fieldsStart, true);
  return padded;
}
