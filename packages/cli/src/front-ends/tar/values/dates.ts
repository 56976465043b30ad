// The dates that scripts give to --mtime and --newer: what people type, and what date, git and stat print.
import { fromUnixTime, type Timestamp, toUnixTime } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";
import { statusOf, timestampOf } from "@raft-archive/disk/internal";
import { type Arguments, usageError } from "../../../command-line/arguments.ts";

const SECOND = 1_000_000_000n;
const MONTHS = "january february march april may june july august september october november december".split(" ");
const MONTH = `(${MONTHS.map((name) => `${name.slice(0, 3)}(?:${name.slice(3)})?`).join("|")})\\b\\.?`;
const OFFSET = "([-+])(\\d\\d?):?(\\d\\d)?(?![\\d:])";
const UNIT = "(year|month|fortnight|week|day|hour|min(?:ute)?|sec(?:ond)?)s?\\b";

/** Hours east of Greenwich, for the names that have one meaning in practice. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ z: 0, ut: 0, utc: 0, gmt: 0, wet: 0, west: 1, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3, jst: 9, kst: 9 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
};

type Shift = Record<"months" | "days" | "seconds", number>;

const UNITS: Readonly<Record<string, [keyof Shift, number]>> = {
  yea: ["months", 12],
  mon: ["months", 1],
  for: ["days", 14],
  wee: ["days", 7],
  day: ["days", 1],
  hou: ["seconds", 3600],
  min: ["seconds", 60],
  sec: ["seconds", 1],
};

interface Fields {
  year?: number;
  day?: [month: number, day: number];
  time?: [hour: number, minute: number, second: number];
  fraction?: string;
  /** Minutes east of Greenwich. Without it the time is local. */
  offset?: number;
  shift?: Shift;
}

const monthOf = (name: string): number => MONTHS.findIndex((month) => month.startsWith(name)) + 1;
const minutesOf = (sign: string, hours: string, minutes = "0"): number => Number(`${sign}1`) * (+hours * 60 + +minutes);
const shiftOf = (count: number, unit: string): Fields => {
  const [field, size] = UNITS[unit.slice(0, 3)];
  return { shift: { months: 0, days: 0, seconds: 0, [field]: count * size } };
};

/** The items of a date, which may come in any order. The first pattern that fits is taken. */
const ITEMS: readonly [pattern: string, read: (...groups: string[]) => Fields][] = [
  ["(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:t(?=\\d))?", (year, month, day) => ({ year: +year, day: [+month, +day] })],
  ["(\\d{4})(\\d\\d)(\\d\\d)(?!\\d)(?:t(?=\\d))?", (year, month, day) => ({ year: +year, day: [+month, +day] })],
  [
    `(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)?(?: *([ap])m\\b)?(?: *${OFFSET}(?! *${UNIT}))?`,
    (hour, minute, second = "0", fraction, half, sign, hours, minutes) => ({
      time: [half ? (+hour % 12) + (half === "p" ? 12 : 0) : +hour, +minute, +second],
      fraction,
      offset: sign ? minutesOf(sign, hours, minutes) : undefined,
    }),
  ],
  [
    "(\\d{4}) ([-+])(\\d\\d)(\\d\\d)$",
    (year, ...zone) => ({ year: +year, offset: minutesOf(zone[0], zone[1], zone[2]) }),
  ],
  [`(\\d\\d?)[ -]*${MONTH}-?`, (day, month) => ({ day: [monthOf(month), +day] })],
  [`${MONTH} *(\\d\\d?)(?![\\d:])`, (month, day) => ({ day: [monthOf(month), +day] })],
  [
    `([-+]? *\\d+|last|next)? *${UNIT}( +ago\\b)?`,
    (count = "1", unit, ago) =>
      shiftOf(({ last: -1, next: 1 }[count] ?? +count.replace(/ /g, "")) * (ago ? -1 : 1), unit),
  ],
  ["(now|today|yesterday|tomorrow)\\b", (word) => shiftOf({ yesterday: -1, tomorrow: 1 }[word] ?? 0, "day")],
  [
    `(${Object.keys(ZONES).join("|")})(?![a-z])(?:${OFFSET})?`,
    (name, sign, hours, minutes) => ({ offset: ZONES[name] * 60 + (sign ? minutesOf(sign, hours, minutes) : 0) }),
  ],
  ["(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\\b(?=.*\\d)", () => ({})],
];

/** A flag's date, or the time of the file that it names. */
export function timeOfFlag(args: Arguments, flag: string): Timestamp | undefined {
  const text = args.text(flag);
  if (text === undefined) return undefined;
  try {
    if (/^[./]/.test(text)) return timestampOf(statusOf(text).mtimeNs);
  } catch (error) {
    throw ioError(`take the time for --${flag} from "${text}"`, error);
  }
  const time = parseDate(text);
  if (time) return time;
  throw usageError(`--${flag} cannot be "${text}"`, 'It takes "2024-01-31 12:00 UTC", "@1706702400" or "./file".');
}

export function nanosecondsOf(time: Timestamp): bigint {
  const { seconds, nanoseconds } = toUnixTime(time);
  return BigInt(seconds) * SECOND + BigInt(nanoseconds);
}

/** Undefined for what is no date. A day written 01/02/2024 is none, as it has two meanings. */
export function parseDate(text: string, now: Date = new Date()): Timestamp | undefined {
  const [, sign, whole, fraction] = /^\s*@\s*([-+]?)(\d+)(?:[.,](\d+))?\s*$/.exec(text) ?? [];
  if (whole === undefined) {
    const fields = readFields(text.toLowerCase());
    return fields && resolve(fields, now);
  }
  return timestampOf(BigInt(sign + whole + nineDigits(fraction)));
}

const nineDigits = (fraction = ""): string => fraction.padEnd(9, "0").slice(0, 9);

function readFields(text: string): Fields | undefined {
  const fields: Fields = {};
  let rest = text.trim();
  while (rest) {
    const [length, item] = readItem(rest, fields) ?? [];
    if (!item) return undefined;
    const { shift, ...stated } = item;
    for (const [name, value] of Object.entries(stated)) {
      if (value === undefined) continue;
      if (name in fields) return undefined;
      Object.assign(fields, { [name]: value });
    }
    if (shift) {
      const { months = 0, days = 0, seconds = 0 } = fields.shift ?? {};
      fields.shift = { months: months + shift.months, days: days + shift.days, seconds: seconds + shift.seconds };
    }
    rest = rest.slice(length).replace(/^[\s,]+/, "");
  }
  return fields;
}

function readItem(text: string, { day, year }: Fields): [length: number, item: Fields] | undefined {
  for (const [pattern, read] of ITEMS) {
    const match = new RegExp(`^(?:${pattern})`).exec(text);
    if (match) return [match[0].length, read(...match.slice(1))];
  }
  // A number alone is the year that a day lacks, or else a time of day: "0" is last midnight, as for GNU tar.
  const [digits] = /^\d{1,4}(?![\d/.:-])/.exec(text) ?? [];
  if (!digits) return undefined;
  if (day && year === undefined) return digits.length === 4 ? [4, { year: +digits }] : undefined;
  const [hour, minute] = digits.length > 2 ? [digits.slice(0, -2), digits.slice(-2)] : [digits, "0"];
  return [digits.length, { time: [+hour, +minute, 0] }];
}

function resolve({ year, day, time, fraction, offset, shift }: Fields, now: Date): Timestamp | undefined {
  // `wall` holds, in its UTC fields, what a clock in the zone shows.
  const wall = new Date(now.getTime() + (offset ?? -now.getTimezoneOffset()) * 60_000);
  if (day) {
    wall.setUTCFullYear(year ?? wall.getUTCFullYear(), day[0] - 1, day[1]);
    if (wall.getUTCMonth() !== day[0] - 1 || wall.getUTCDate() !== day[1]) return undefined;
  }
  if (time || day || !shift) {
    const [hour, minute, second] = time ?? [0, 0, 0];
    if (hour > 23 || minute > 59 || second > 59) return undefined;
    wall.setUTCHours(hour, minute, second, 0);
  }
  wall.setUTCMonth(wall.getUTCMonth() + (shift?.months ?? 0), wall.getUTCDate() + (shift?.days ?? 0));
  if (Number.isNaN(wall.getTime())) return undefined;
  // A date and time with no zone is read as local.
  const moment = offset === undefined ? Date.parse(wall.toISOString().slice(0, -1)) : wall.getTime() - offset * 60_000;
  return fromUnixTime(Math.floor(moment / 1000) + (shift?.seconds ?? 0), Number(nineDigits(fraction)));
}
