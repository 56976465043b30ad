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
