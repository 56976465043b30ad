// The first walk over the central directory, which also settles whether it is whole.
import { ArchiveError, checkLimit, type ReadContext, type Source } from "@raft-archive/core";
import { uint16, uint32 } from "@raft-archive/kit";
import { FLAG, FULL_16, LENGTH, SIGNATURE } from "../../layout.ts";
import { centralHeaderLength, placeOf } from "../header.ts";
import { separatesWithSlashes } from "../names.ts";
import { type EndRecord, signatureAt } from "./end-record.ts";

/** What is noted of the entries. Their headers are parsed when they are needed. */
export interface Survey {
  bytes: Uint8Array;
  /** Where `bytes` are in the archive. */
  start: number;
  /** False if the walk stopped at something that is no header. */
  isUnbroken: boolean;
  /** With one more at the end, where the walk stopped. */
  recordStarts: number[];
  offsets: number[];
  compressedSizes: number[];
  hasSlashes: boolean;
  hasEncrypted: boolean;
}

const HINT = "--stream (stream) reads the entries without it.";

/** The end record gives the directory's place, size and count. One of its fields may be wrong if the others agree. */
export async function surveyDirectory(
  source: Source,
  record: EndRecord,
  volumeStarts: readonly number[] | undefined,
  context: ReadContext,
): Promise<Survey> {
  const { directorySize, directoryOffset, count } = record;
  const isCommentWrong = !volumeStarts && record.end > source.size;
  const forgive = (code: string, fault: string): void => {
    if (isCommentWrong) throw new ArchiveError("corrupt", fault, { hint: HINT });
    context.warn(code, `${fault}; the end record's other fields show that it is whole`);
  };

  const resized = volumeStarts ? undefined : await surveyWithoutSize(source, record, context);
  if (resized) {
    forgive("damaged-end-record", `the central directory has ${resized.bytes.length} bytes, not ${directorySize}`);
    return resized;
  }
  const start = record.directoryStart ?? (volumeStarts?.[record.directoryVolume] ?? 0) + directoryOffset;
  if (!volumeStarts && start + directorySize > record.start) {
    throw new ArchiveError("corrupt", "the central directory is not where the end record says", { hint: HINT });
  }
  checkLimit(context.limits, "decoderMemory", directorySize);
  const survey = await walk(await source.readAt(start, directorySize), start, volumeStarts, context);
  const found = survey.offsets.length;
  if (!survey.isUnbroken) {
    throw new ArchiveError("corrupt", `the central directory is damaged at entry ${found + 1}`, { hint: HINT });
  }
  if (!countFits(record, found)) {
    const fault = `the central directory holds ${found} entries, but the end record counts ${count}`;
    if (found > count || (!volumeStarts && (await fillsItsPlace(survey, source, record))))
      forgive("entry-count", fault);
    else throw new ArchiveError("corrupt", fault, { hint: HINT });
  }
  if (isCommentWrong) warnOfShortComment(record.end - source.size, context);
  return survey;
}

export function warnOfShortComment(missing: number, context: ReadContext): void {
  const message = `the zip's comment lacks ${missing} bytes: it was cut, or its length is wrong; the entries are whole`;
  context.warn("damaged-end-record", message);
}

/** The directory, if its size is wrong: as many headers as are counted lead from the stated offset to the end record. */
async function surveyWithoutSize(source: Source, record: EndRecord, context: ReadContext): Promise<Survey | undefined> {
  const { directoryOffset: start } = record;
  const size = record.start - start;
  if (size === record.directorySize || size <= 0 || size > context.limits.decoderMemory) return undefined;
  if ((await signatureAt(source, start)) !== SIGNATURE.central) return undefined;
  const survey = await walk(await source.readAt(start, size), start, undefined, context);
  return survey.recordStarts.at(-1) === size && countFits(record, survey.offsets.length) ? survey : undefined;
}

/** The count wraps at 65,536 in archives written without Zip64. */
function countFits({ count, zip64 }: EndRecord, found: number): boolean {
  return found === count || (!zip64 && (count === FULL_16 || count === found % (FULL_16 + 1)));
}

/** Whether no header can be missing: they reach to the end record, and start where the entries' offsets imply. */
async function fillsItsPlace(
  { start, recordStarts, offsets }: Survey,
  source: Source,
  record: EndRecord,
): Promise<boolean> {
  if (offsets.length === 0 || start + recordStarts[offsets.length] !== record.start) return false;
  return (await signatureAt(source, offsets[0] + start - record.directoryOffset)) === SIGNATURE.local;
}

async function walk(
  bytes: Uint8Array,
  start: number,
  volumeStarts: readonly number[] | undefined,
  context: ReadContext,
): Promise<Survey> {
  const [recordStarts, offsets, compressedSizes]: number[][] = [[0], [], []];
  let [hasSlashes, hasEncrypted, at] = [false, false, 0];
  while (uint32(bytes, at) === SIGNATURE.central) {
    const next = at + centralHeaderLength(bytes, at);
    if (next > bytes.length) break;
    checkLimit(context.limits, "entries", offsets.length + 1);
    const { volume, offset, compressedSize } = placeOf(bytes, at);
    offsets.push(offset + (volumeStarts ? (volumeStarts[volume] ?? Number.MAX_SAFE_INTEGER) : 0));
    compressedSizes.push(compressedSize);
    recordStarts.push(next);
    hasEncrypted ||= (uint16(bytes, at + 8) & FLAG.encrypted) !== 0;
    hasSlashes ||= separatesWithSlashes(
      bytes.subarray(at + LENGTH.central, at + LENGTH.central + uint16(bytes, at + 28)),
    );
    at = next;
    if (offsets.length % 4096 === 0) await context.pace();
  }
  const isUnbroken = at === bytes.length || uint32(bytes, at) === SIGNATURE.directorySignature;
  return { bytes, start, isUnbroken, recordStarts, offsets, compressedSizes, hasSlashes, hasEncrypted };
}
