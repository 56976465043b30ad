/** A `Date` that also carries what lies below its millisecond. Any plain `Date` is one. */
export interface Timestamp extends Date {
  /** 1 to 999,999; absent when the time is a whole number of milliseconds. */
  readonly extraNanoseconds?: number;
}

/** A time since 1970. The nanoseconds count forward, also before that year. */
export interface UnixTime {
  /** Whole seconds since 1970, rounded down. */
  seconds: number;
  /** 0 to 999,999,999, counted forward from `seconds` even when that is negative. */
  nanoseconds: number;
}

const SECONDS_FROM_1601_TO_1970 = 11_644_473_600;
const FILETIME_TICKS_PER_SECOND = 10_000_000n;

/** Undefined for a time that a `Date` cannot hold, some 270,000 years away. */
export function fromUnixTime(seconds: number, nanoseconds = 0): Timestamp | undefined {
  const date = new Date(seconds * 1000 + Math.floor(nanoseconds / 1e6));
  if (Number.isNaN(date.getTime())) return undefined;
  const extraNanoseconds = nanoseconds % 1e6;
  return extraNanoseconds === 0 ? date : Object.assign(date, { extraNanoseconds });
}

/** A time with all the digits that its archive gave it. */
export function toUnixTime(time: Timestamp): UnixTime {
  const seconds = Math.floor(time.getTime() / 1000);
  return { seconds, nanoseconds: (time.getTime() - seconds * 1000) * 1e6 + (time.extraNanoseconds ?? 0) };
}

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
