import { toFileTime } from "@raft-archive/kit";
import { FIELD, WRAP } from "../layout.ts";
import { FieldWriter } from "./records/fields.ts";

const FIRST_DOS_TIME = Date.UTC(1980, 0, 1);
const LAST_DOS_TIME = Date.UTC(2107, 11, 31, 23, 59, 58);
const FIRST_NTFS_TIME = Date.UTC(1601, 0, 1, 0, 0, 1);
const LAST_NTFS_TIME = Date.UTC(30827, 11, 31);

export interface EncodedTime {
  dosTime: number;
  dosDate: number;
  fields: Uint8Array[];
  /** False if even the widest field had to take another time. */
  fits: boolean;
}

/** Readers that know only the DOS fields take them as local time. A reproducible archive cannot, and holds UTC. */
export function encodeTime(seconds: number, inUtc: boolean): EncodedTime {
  const time = seconds * 1000;
  const local = time - (inUtc ? 0 : new Date(time).getTimezoneOffset() * 60_000);
  const clock = new Date(Math.min(Math.max(local, FIRST_DOS_TIME), LAST_DOS_TIME));
  const fitted = Math.min(Math.max(time, FIRST_NTFS_TIME), LAST_NTFS_TIME);
  const fields: Uint8Array[] = [];
  // Readers disagree about the Unix field before 1970 and after 2038, so those times get the NTFS field too.
  if (seconds < 0 || seconds >= WRAP / 2) fields.push(ntfsField(new Date(fitted)));
  if (seconds >= -WRAP / 2 && seconds < WRAP) fields.push(unixField(seconds));
  return {
    dosDate: ((clock.getUTCFullYear() - 1980) << 9) | ((clock.getUTCMonth() + 1) << 5) | clock.getUTCDate(),
    dosTime: (clock.getUTCHours() << 11) | (clock.getUTCMinutes() << 5) | (clock.getUTCSeconds() >> 1),
    fields,
    fits: fitted === time,
  };
}

function unixField(seconds: number): Uint8Array {
  const HAS_MTIME = 1;
  return FieldWriter.extra(FIELD.unixTimes, 5).uint8(HAS_MTIME).uint32(seconds).bytes;
}

/** Four reserved bytes, then value 1: the modification, access and creation times, of which zero is "not stated". */
function ntfsField(time: Date): Uint8Array {
  const ticks = toFileTime(time);
  const field = FieldWriter.extra(FIELD.ntfsTimes, 32).uint32(0).uint16(1).uint16(24);
  return field.uint32(Number(ticks % BigInt(WRAP))).uint32(Number(ticks >> 32n)).bytes;
}
