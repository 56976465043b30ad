// Listings in the columns of bsdtar, GNU tar and bsdcpio, which scripts cut fields from.
import { type ArchiveError, decodeText, type Entry, encodeText, toUnixTime } from "@raft-archive/core";
import { modeText, printable } from "../../terminal/display.ts";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const HALF_A_YEAR_MS = (365 * 24 * 60 * 60 * 1000) / 2;
const LETTER_ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "\x07": "\\a",
  "\b": "\\b",
  "\f": "\\f",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\v": "\\v",
};

// The formats in which a directory's name ends in a slash.
const WITH_SLASHES = ["tar", "zip", "7z", "lha", "raft"];
// The formats in which each hard link is a file in its own right, and a symbolic link's target is its content.
const WITH_INODES = /cpio|odc/;

/** Tar's spelling of what a terminal must not see: as in C, with octal for each byte. */
export function escaped(text: string): string {
  return text.replace(/\\|[^ -~]/gu, (character) => {
    if (character in LETTER_ESCAPES) return LETTER_ESCAPES[character];
    if (printable(character) === character) return character;
    return Array.from(encodeText(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  });
}

export function unescaped(text: string): string {
  const characterOf = (spelling: string): string =>
    Object.keys(LETTER_ESCAPES).find((one) => LETTER_ESCAPES[one] === spelling) ?? spelling;
  return text.replace(/((?:\\[0-3][0-7]{2})+)|\\./g, (spelling, octal?: string) =>
    octal
      ? decodeText(Uint8Array.from(octal.slice(1).split("\\"), (digits) => Number.parseInt(digits, 8)))
      : characterOf(spelling),
  );
}

/** An entry that is damaged fails a listing too. One that only needs a password does not. */
export function checkListable(error: ArchiveError | undefined): void {
  if (error && error.code !== "password") throw error;
}

/** Describes the entries of one archive in turn. `format` is undefined for entries from the disk. */
export class Listing {
  readonly #hasSlashes: boolean;
  readonly #hasInodes: boolean;
  readonly #linkedSizes = new Map<string, number | undefined>();
  // Tar's columns widen for a long value, and stay wide.
  #userWidth = 6;
  #groupAndSizeWidth = 13;
  #ownersAndSizeWidth = 19;
  #timeWidth = 0;

  constructor(format: string | undefined) {
    this.#hasSlashes = WITH_SLASHES.includes(format ?? "");
    this.#hasInodes = format === undefined || WITH_INODES.test(format);
  }

  name({ path, type }: Entry): string {
    return type === "directory" && this.#hasSlashes && path !== "/" ? `${path}/` : path;
  }

  tarLine(entry: Entry, numericOwner: boolean): string {
    // In bsdtar's listing a user's id, unlike a name, takes one more column.
    const user = escaped((!numericOwner && entry.uname) || `${entry.uid ?? 0} `);
    const group = escaped((!numericOwner && entry.gname) || String(entry.gid ?? 0));
    const size = this.#size(entry);
    this.#userWidth = Math.max(this.#userWidth, user.length);
    this.#groupAndSizeWidth = Math.max(this.#groupAndSizeWidth, group.length + 1 + size.length);
    const owners = `${user.padEnd(this.#userWidth)} ${group}${size.padStart(this.#groupAndSizeWidth - group.length)}`;
    return `${this.#mode(entry)} ${entry.linkCount ?? 0} ${owners} ${dateOf(entry)} ${escaped(this.#nameAndTarget(entry))}`;
  }

  gnuTarLine(
    entry: Entry,
    { numericOwner, fullTime, utc }: Record<"numericOwner" | "fullTime" | "utc", boolean>,
  ): string {
    const { uname, gname, uid = 0, gid = 0, mtime = new Date(0) } = entry;
    const owners = escaped(`${(!numericOwner && uname) || uid}/${(!numericOwner && gname) || gid}`);
    const size = this.#size(entry);
    const { year, month, day, hour, minute, second } = clockOf(mtime, utc);
    const fraction = `.${String(toUnixTime(mtime).nanoseconds).padStart(9, "0")}`.replace(/\.?0*$/, "");
    const time = `${year}-${month}-${day} ${hour}:${minute}${fullTime ? `:${second}${fraction}` : ""}`;
    this.#ownersAndSizeWidth = Math.max(this.#ownersAndSizeWidth, owners.length + 1 + size.length);
    this.#timeWidth = Math.max(this.#timeWidth, time.length);
    const columns = `${owners}${size.padStart(this.#ownersAndSizeWidth - owners.length)} ${time.padEnd(this.#timeWidth)}`;
    return `${modeText(entry)} ${columns} ${escaped(this.#nameAndTarget(entry))}`;
  }

  cpioLine(entry: Entry, user: string, group: string): string {
    const links = String(entry.linkCount ?? 0).padStart(3);
    const columns = [user.padEnd(8), group.padEnd(8), this.#size(entry).padStart(8), dateOf(entry)];
    return printable(`${this.#mode(entry)}${links} ${columns.join(" ")} ${this.#nameAndTarget(entry)}`);
  }

  #mode(entry: Entry): string {
    const { acl } = entry;
    const hasAcl = acl?.nfs4 || acl?.default || /(^|,)(mask:|(user|group):[^:])/.test(acl?.access ?? "");
    const mode = modeText(entry.type === "hardlink" && this.#hasInodes ? { ...entry, type: "file" } : entry);
    return mode + (hasAcl ? "+" : " ");
  }

  #size({ path, type, size, linkTarget = "", linkCount = 1, deviceMajor = 0, deviceMinor = 0 }: Entry): string {
    if (type.endsWith("-device")) return `${deviceMajor},${deviceMinor}`;
    if (!this.#hasInodes) return String(size ?? 0);
    if (type === "file" && linkCount > 1) this.#linkedSizes.set(path, size);
    if (type === "symlink") return String(encodeText(linkTarget).length);
    return String((type === "hardlink" ? this.#linkedSizes.get(linkTarget) : size) ?? 0);
  }

  #nameAndTarget(entry: Entry): string {
    const arrow = entry.type === "hardlink" ? "link to" : "->";
    return entry.linkTarget === undefined ? this.name(entry) : `${this.name(entry)} ${arrow} ${entry.linkTarget}`;
  }
}

type Clock = Record<"year" | "month" | "monthName" | "day" | "hour" | "minute" | "second", string>;

/** What a calendar and a clock show at that time, with leading zeros. */
export function clockOf(time: Date = new Date(0), utc = false): Clock {
  const wall = new Date(time.getTime() - (utc ? 0 : time.getTimezoneOffset() * 60_000));
  const parts = [
    wall.getUTCMonth() + 1,
    wall.getUTCDate(),
    wall.getUTCHours(),
    wall.getUTCMinutes(),
    wall.getUTCSeconds(),
  ];
  const [month, day, hour, minute, second] = parts.map((part) => String(part).padStart(2, "0"));
  return {
    year: String(wall.getUTCFullYear()),
    month,
    monthName: MONTHS[wall.getUTCMonth()],
    day,
    hour,
    minute,
    second,
  };
}

/** As `ls -l` has it: the time of day for what is recent, else the year. */
function dateOf({ mtime = new Date(0) }: Entry): string {
  const { year, monthName, day, hour, minute } = clockOf(mtime);
  const isRecent = Math.abs(Date.now() - mtime.getTime()) <= HALF_A_YEAR_MS;
  return `${monthName} ${day.replace(/^0/, " ")} ${isRecent ? `${hour}:${minute}` : ` ${year}`}`;
}
