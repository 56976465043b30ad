import { encodeText } from "@raft-archive/core";
import { decodeLatin1 } from "@raft-archive/kit";

export const SHORT_TIME_SIZE = 7;
export const LONG_TIME_SIZE = 17;

const FIRST_YEAR = 1900;
const EARLIEST = Date.UTC(FIRST_YEAR, 0, 1);
const LATEST = Date.UTC(FIRST_YEAR + 256, 0, 1) - 1;
const QUARTER_HOUR = 15 * 60 * 1000;

/** One byte each for the year, month, day, hour, minute, second and zone. */
export function decodeShortTime(bytes: Uint8Array, at: number): Date | undefined {
  if (bytes[at + 1] === 0) return undefined;
  const [year, month, day, hour, minute, second, zone] = bytes.subarray(at, at + SHORT_TIME_SIZE);
  return inZone(Date.UTC(FIRST_YEAR + year, month - 1, day, hour, minute, second), zone);
}

/** Sixteen digits, down to hundredths of a second, and the zone. */
export function decodeLongTime(bytes: Uint8Array, at: number): Date | undefined {
  const digits = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)/.exec(decodeLatin1(bytes.subarray(at, at + 16)));
  const [year, month, day, hour, minute, second, hundredths] = digits?.slice(1).map(Number) ?? [];
  if (!month) return undefined;
  return inZone(Date.UTC(year, month - 1, day, hour, minute, second, hundredths * 10), bytes[at + 16]);
}

/** The zone is a signed count of quarter hours. One that no place has is ignored. */
function inZone(localTime: number, zone: number): Date {
  const quarters = (zone << 24) >> 24;
  return new Date(localTime - (quarters >= -48 && quarters <= 56 ? quarters * QUARTER_HOUR : 0));
}

export function isStorable(time: Date): boolean {
  return time.getTime() >= EARLIEST && time.getTime() <= LATEST;
}

function nearestStorable(time: Date): Date {
  return isStorable(time) ? time : new Date(time.getTime() < EARLIEST ? EARLIEST : LATEST);
}

export function encodeShortTime(given: Date): number[] {
  const time = nearestStorable(given);
  const date = [time.getUTCFullYear() - FIRST_YEAR, time.getUTCMonth() + 1, time.getUTCDate()];
  return [...date, time.getUTCHours(), time.getUTCMinutes(), time.getUTCSeconds(), 0];
}

/** With no time, the value that means "not stated". */
export function encodeLongTime(time?: Date): Uint8Array {
  const digits = time ? nearestStorable(time).toISOString().replace(/\D/g, "").slice(0, 14) : "";
  return encodeText(`${digits.padEnd(16, "0")}\0`);
}
