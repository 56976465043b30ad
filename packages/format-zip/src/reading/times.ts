import { type Entry, fromUnixTime, type Timestamp } from "@raft-archive/core";
import { fromDosTime, fromFileTime, uint16, uint32, viewOf } from "@raft-archive/kit";
import { FIELD, WRAP } from "../layout.ts";
import { findField, type Header } from "./header.ts";

const NTFS_TIMES_TAG = 1;
const HAS_MTIME = 1;
const HAS_ATIME = 2;
const LAST_SIGNED_YEAR = 2038;
const LAST_UNSIGNED_YEAR = 2106;

/** Takes each time from the most exact field that has it. Only the DOS fields, the last resort, depend on the zone. */
export function setTimes(entry: Entry, header: Header): void {
  const ntfs = findField(header, FIELD.ntfsTimes);
  if (ntfs) offerNtfsTimes(entry, ntfs);
  const unix = findField(header, FIELD.unixTimes);
  if (unix) {
    // The first byte says which times the local header has. The central one usually holds only the first of them.
    if (unix[0] & HAS_MTIME) entry.mtime ??= secondsAt(unix, 1, header);
    // A third time is called "creation", but writers on Unix put the change time there, so it says neither.
    if (unix[0] & HAS_ATIME) offer(entry, "atime", secondsAt(unix, unix[0] & HAS_MTIME ? 5 : 1, header));
  }
  const oldUnix = findField(header, FIELD.oldUnix) ?? findField(header, FIELD.pkwareUnix);
  if (oldUnix) {
    offer(entry, "mtime", secondsAt(oldUnix, 4, header));
    offer(entry, "atime", secondsAt(oldUnix, 0, header));
  }
  if (header.dosDate !== 0) entry.mtime ??= fromDosTime(header.dosDate, header.dosTime);
}

/** Whether the DOS fields are all that the header says of times. */
export function hasOnlyDosTime(header: Header): boolean {
  return [FIELD.ntfsTimes, FIELD.unixTimes, FIELD.oldUnix, FIELD.pkwareUnix].every((id) => !findField(header, id));
}

function offer(entry: Entry, name: "mtime" | "atime" | "birthtime", time: Timestamp | undefined): void {
  if (time) entry[name] ??= time;
}

function offerNtfsTimes(entry: Entry, field: Uint8Array): void {
  const view = viewOf(field);
  // Four reserved bytes, then tagged values.
  for (let at = 4; at + 28 <= field.length; at += 4 + uint16(field, at + 2)) {
    if (uint16(field, at) !== NTFS_TIMES_TAG) continue;
    offer(entry, "mtime", fromFileTime(view.getBigUint64(at + 4, true)));
    offer(entry, "atime", fromFileTime(view.getBigUint64(at + 12, true)));
    offer(entry, "birthtime", fromFileTime(view.getBigUint64(at + 20, true)));
  }
}

/** Writers put both signed and unsigned seconds in 32 bits. The DOS date shows which side of 1970 is meant. */
function secondsAt(field: Uint8Array, at: number, { dosDate }: Header): Timestamp | undefined {
  if (at + 4 > field.length) return undefined;
  const seconds = uint32(field, at);
  const dosYear = 1980 + (dosDate >> 9);
  if (seconds >= WRAP / 2) return fromUnixTime(dosYear >= LAST_SIGNED_YEAR ? seconds : seconds - WRAP);
  return fromUnixTime(dosYear >= LAST_UNSIGNED_YEAR ? seconds + WRAP : seconds);
}
