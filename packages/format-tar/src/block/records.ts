// The body of a pax header is a run of "LENGTH KEY=VALUE\n", where LENGTH counts the whole record.
import { decodeText, encodeText, fromUnixTime, type Timestamp, toUnixTime } from "@raft-archive/core";
import { concat, isAllZero } from "@raft-archive/core/contract";

export type PaxRecord<Value = Uint8Array> = readonly [key: string, value: Value];

const [NEWLINE, SPACE, DIGIT_ZERO, DIGIT_NINE, EQUALS] = encodeText("\n 09=");
const NANOSECONDS = 1e9;

/** The records in order, or undefined if they are malformed. Values may be binary. */
export function decodeRecords(body: Uint8Array): PaxRecord[] | undefined {
  const records: PaxRecord[] = [];
  for (let start = 0; start < body.length; ) {
    if (body[start] === 0) return isAllZero(body.subarray(start)) ? records : undefined;
    let at = start;
    let length = 0;
    while (body[at] >= DIGIT_ZERO && body[at] <= DIGIT_NINE) length = length * 10 + body[at++] - DIGIT_ZERO;
    const last = start + length - 1;
    const equals = body.indexOf(EQUALS, at);
    if (body[at] !== SPACE || body[last] !== NEWLINE || equals <= at + 1 || equals > last) return undefined;
    records.push([decodeText(body.subarray(at + 1, equals)), body.subarray(equals + 1, last)]);
    start = last + 1;
  }
  return records;
}

export function encodeRecords(records: readonly PaxRecord<string | Uint8Array>[]): Uint8Array {
  const parts = records.flatMap(([key, value]) => {
    const rest = typeof value === "string" ? [`${key}=${value}\n`] : [`${key}=`, value, "\n"];
    const bytes = rest.map((part) => (typeof part === "string" ? encodeText(part) : part));
    const uncounted = bytes.reduce((total, part) => total + part.length, " ".length);
    // Adding the digits can itself add a digit.
    const length = uncounted + String(uncounted + String(uncounted).length).length;
    return [encodeText(`${length} `), ...bytes];
  });
  return concat(parts);
}

/** A whole number, zero or more, or undefined. */
export function parseCount(text: string): number | undefined {
  return /^\d+$/.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
}

/** Decimal seconds, to the nanosecond. The sign covers the fraction too. */
export function parseSeconds(text: string): Timestamp | undefined {
  // Python writes a float as it prints it, which may be "1e-05".
  const decimal = /^-?\d+(\.\d+)?e[-+]?\d+$/i.test(text) ? Number(text).toFixed(9) : text;
  const [, minus, whole, fraction = ""] = /^(-?)(\d+)(?:\.(\d*))?$/.exec(decimal) ?? [];
  if (whole === undefined) return undefined;
  const nanoseconds = Number(fraction.slice(0, 9).padEnd(9, "0"));
  if (!minus) return fromUnixTime(Number(whole), nanoseconds);
  return nanoseconds ? fromUnixTime(-Number(whole) - 1, NANOSECONDS - nanoseconds) : fromUnixTime(-Number(whole));
}

export function formatSeconds(time: Timestamp): string {
  const { seconds, nanoseconds } = toUnixTime(time);
  if (nanoseconds === 0) return String(seconds);
  const [whole, fraction] = seconds < 0 ? [`-${-seconds - 1}`, NANOSECONDS - nanoseconds] : [seconds, nanoseconds];
  return `${whole}.${String(fraction).padStart(9, "0").replace(/0+$/, "")}`;
}
