import { fromUnixTime, type Timestamp, toUnixTime } from "@raft-archive/core";

const SECONDS_FROM_1601_TO_1970 = 11_644_473_600;
const FILETIME_TICKS_PER_SECOND = 10_000_000n;

/** Windows counts 100 ns ticks from 1601, and writes 0 for "not stated". */
export function fromFileTime(ticks: bigint): Timestamp | undefined {
  if (ticks === 0n) return undefined;
  const seconds = Number(ticks / FILETIME_TICKS_PER_SECOND) - SECONDS_FROM_1601_TO_1970;
  return fromUnixTime(seconds, Number(ticks % FILETIME_TICKS_PER_SECOND) * 100);
}

export function toFileTime(time: Timestamp): bigint {
  const { seconds, nanoseconds } = toUnixTime(time);
  return (
    BigInt(seconds + SECONDS_FROM_1601_TO_1970) * FILETIME_TICKS_PER_SECOND + BigInt(Math.floor(nanoseconds / 100))
  );
}

/** DOS times have no zone, so they are read as local time. */
export function fromDosTime(date: number, time: number): Timestamp {
  const [year, month, day] = [1980 + (date >> 9), ((date >> 5) & 15) - 1, date & 31];
  return new Date(year, month, day, time >> 11, (time >> 5) & 63, (time & 31) * 2);
}

/** ISO 8601 in UTC, with nine decimals where a `Date`'s three are not enough. */
export function formatTime(time: Timestamp): string {
  const extra = time.extraNanoseconds;
  return extra ? time.toISOString().replace("Z", `${String(extra).padStart(6, "0")}Z`) : time.toISOString();
}

/** Reads what `formatTime` writes, with any number of decimals. */
export function parseTime(text: string): Timestamp | undefined {
  const match = /^([-+]?\d{4,6}-\d\d-\d\dT\d\d:\d\d:\d\d)(?:\.(\d+))?Z$/.exec(text);
  if (!match) return undefined;
  return fromUnixTime(Date.parse(`${match[1]}Z`) / 1000, Number((match[2] ?? "").padEnd(9, "0").slice(0, 9)));
}
