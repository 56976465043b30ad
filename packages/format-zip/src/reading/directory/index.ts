import type { ReadContext, Source } from "@raft-archive/core";
import { warnOfJoinedArchives } from "@raft-archive/kit";
import { readCentralHeader } from "#platform/reading/parser";
import { LENGTH, METHOD, SIGNATURE, WRAP } from "../../layout.ts";
import { couldHaveWrapped, type Header } from "../header.ts";
import {
  type EndRecord,
  findEndRecord,
  followsArchive,
  hasTrailingData,
  missingEndRecord,
  salvageEndRecord,
  signatureAt,
} from "./end-record.ts";
import { type Survey, surveyDirectory } from "./survey.ts";
import { openLastVolume, openVolumes } from "./volumes.ts";

/** An entry's header, and the stretch of the archive that its local header and data must keep to. */
export interface Member {
  header: Header;
  /** The central header's bytes. */
  record: Uint8Array;
  start: number;
  end: number;
}

export interface Directory {
  /** The archive, with its volumes joined. */
  source: Source;
  /** The last volume, which holds `record`. */
  last: Source;
  record: EndRecord;
  /** Where the central directory starts, and where the first entry does. */
  start: number;
  entriesStart: number;
  count: number;
  hasSlashes: boolean;
  hasEncrypted: boolean;
  recordOf(index: number): Uint8Array;
  member(index: number): Member;
}

export async function openDirectory(input: Source, context: ReadContext): Promise<Directory> {
  const { last, record } = await findLastVolume(input, context);
  if (await hasTrailingData(last, record)) context.warn("trailing-data", "ignored data after the end of the zip");
  const { source, starts: volumeStarts } =
    record.volume > 0 ? await openVolumes(last, record, context) : { source: last, starts: undefined };
  const survey = await surveyDirectory(source, record, volumeStarts, context);
  const { bytes, start, recordStarts, offsets } = survey;
  const wrapped = !volumeStarts && (await correctOffsets(survey, source, start - record.directoryOffset, context));
  const ends = allotSpace(survey, start, source.size);
  const recordOf = (index: number): Uint8Array => bytes.subarray(recordStarts[index], recordStarts[index + 1]);
  return {
    source,
    last,
    record,
    start,
    entriesStart: offsets.reduce((least, offset) => Math.min(least, offset), start),
    count: offsets.length,
    hasSlashes: survey.hasSlashes,
    hasEncrypted: survey.hasEncrypted,
    recordOf,
    member(index) {
      const record = recordOf(index);
      const header = readCentralHeader(record);
      if (wrapped) unwrapSizes(header, ends[index] - offsets[index]);
      // Deflate adds an eighth at the very worst, so a size below that has wrapped.
      if (header.compressedSize > header.size * 1.15 && couldHaveWrapped(header)) header.sizeIsOpen = true;
      return { header, record, start: offsets[index], end: ends[index] };
    },
  };
}

async function findLastVolume(input: Source, context: ReadContext): Promise<{ last: Source; record: EndRecord }> {
  const isFirstVolume = (await signatureAt(input, 0)) === SIGNATURE.descriptor;
  let last = input;
  let record = await findEndRecord(last);
  if (!record) {
    last = (await openLastVolume(context)) ?? input;
    if (last !== input) record = await findEndRecord(last);
  }
  if (!record) {
    record = await salvageEndRecord(last);
    if (record) context.warn("damaged-end-record", "the end record's signature is damaged, but the rest of it fits");
  }
  if (record) return { last, record };
  const error = await missingEndRecord(last);
  if (isFirstVolume && last === input) {
    error.hint = "This is the first volume of a split zip. Open its .zip or .z01 file, with the others beside it.";
  }
  throw error;
}

/**
 * `shift` is how much later than stated the directory lies: bytes were put before the archive or before the
 * directory, or 32-bit offsets have wrapped. Returns true for the last.
 */
async function correctOffsets(survey: Survey, source: Source, shift: number, context: ReadContext): Promise<boolean> {
  const { offsets, compressedSizes } = survey;
  if (shift === 0 || offsets.length === 0) return false;
  const hasHeader = async (position: number): Promise<boolean> =>
    (await signatureAt(source, position)) === SIGNATURE.local;
  let leading = shift % WRAP;
  if (!(await hasHeader(offsets[0] + leading)) && (await hasHeader(offsets[0]))) leading = 0;
  if (leading > 0 && (await followsArchive(source, leading))) {
    warnOfJoinedArchives(context, "last");
  }
  const wrapped = shift >= WRAP;
  for (let index = 0, earliest = 0; index < offsets.length; index++) {
    offsets[index] += leading;
    if (!wrapped) continue;
    // Such writers list entries in the order of their data. Sizes wrap too, so each guess is checked.
    offsets[index] += Math.max(Math.ceil((earliest - offsets[index]) / WRAP), 0) * WRAP;
    let guess = offsets[index];
    while (guess < source.size && !(await hasHeader(guess))) guess += WRAP;
    if (guess < source.size) offsets[index] = guess;
    earliest = offsets[index] + LENGTH.local + compressedSizes[index];
  }
  return wrapped;
}

/** Restores the high bits of the sizes from the room that the entry takes. */
function unwrapSizes(header: Header, room: number): void {
  const missing = Math.floor((room - header.compressedSize) / WRAP) * WRAP;
  if (missing <= 0) return;
  header.compressedSize += missing;
  if (header.method === METHOD.stored) header.size += missing;
  else header.sizeIsOpen = true;
}

/**
 * Gives each entry the space up to the next, so that no byte is decoded twice: entries that share their data are
 * how a small zip expands without bound. Of several that start at one place, only the first gets any.
 */
function allotSpace({ offsets, compressedSizes }: Survey, directoryStart: number, size: number): Float64Array {
  const order = offsets.map((_, index) => index).sort((a, b) => offsets[a] - offsets[b]);
  const ends = new Float64Array(offsets.length);
  for (let first = 0, next = 0; first < order.length; first = next) {
    const start = offsets[order[first]];
    while (next < order.length && offsets[order[next]] === start) next++;
    const end = Math.min(offsets[order[next]] ?? size, start < directoryStart ? directoryStart : size);
    let taken = false;
    for (let rank = first; rank < next; rank++) {
      const hasData = compressedSizes[order[rank]] > 0;
      ends[order[rank]] = taken && hasData ? start : end;
      taken ||= hasData;
    }
  }
  return ends;
}
