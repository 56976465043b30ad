import { ArchiveError, decodeText, type Entry, type EntryType, fromUnixTime, type Timestamp } from "@raft-archive/core";
import { splitDevice } from "@raft-archive/kit";
import { unescapeWord } from "./escapes.ts";

/** Values by keyword, still escaped. A keyword with no value has "". */
export type Keywords = Map<string, string>;

export const TYPES: ReadonlyMap<string, EntryType> = new Map([
  ["file", "file"],
  ["dir", "directory"],
  ["link", "symlink"],
  ["char", "character-device"],
  ["block", "block-device"],
  ["fifo", "fifo"],
  ["socket", "socket"],
]);

/** How many hex digits each has. */
export const DIGESTS: ReadonlyMap<string, number> = new Map([
  ["md5digest", 32],
  ["rmd160digest", 40],
  ["sha1digest", 40],
  ["sha256digest", 64],
  ["sha384digest", 96],
  ["sha512digest", 128],
]);

export const BARE_KEYWORDS: readonly string[] = ["ignore", "nochange", "optional"];

const INTERPRETED = ["type", "size", "mode", "time", "uid", "gid", "uname", "gname", "link", "nlink", "device"];
const CARRIED = [...DIGESTS.keys(), ...BARE_KEYWORDS, "cksum", "contents", "flags", "inode", "resdevice", "tags"];

/** Whether this is a keyword of mtree(5) that travels in an entry's `extra`. */
export function isCarried(keyword: string): boolean {
  return CARRIED.includes(keyword);
}

export function isKnown(keyword: string): boolean {
  return INTERPRETED.includes(keyword) || isCarried(keyword);
}

/** Splits "key=value", and gives a keyword with several spellings its usual one. */
export function splitKeyword(word: string): [keyword: string, value: string] {
  const equals = word.includes("=") ? word.indexOf("=") : word.length;
  const name = word.slice(0, equals).replace("ripemd", "rmd");
  return [DIGESTS.has(`${name}digest`) ? `${name}digest` : name, word.slice(equals + 1)];
}

export function describe(path: string, keywords: Keywords, line: number, decode: (word: string) => string): Entry {
  const invalid = (problem: string): ArchiveError =>
    new ArchiveError("corrupt", `line ${line}: ${problem}`, { entry: path });
  const read = <Value>(keyword: string, parse: (text: string) => Value | undefined): Value | undefined => {
    const text = keywords.get(keyword);
    const value = text === undefined ? undefined : parse(text);
    if (text !== undefined && value === undefined) throw invalid(`"${decode(text)}" is not a valid ${keyword}`);
    return value;
  };

  const type = read("type", (text) => TYPES.get(text)) ?? (keywords.get("link") ? "symlink" : "file");
  const entry: Entry = {
    path,
    type,
    size: type === "file" ? read("size", parseCount) : undefined,
    mode: read("mode", (text) => (/^[0-7]{1,7}$/.test(text) ? Number.parseInt(text, 8) & 0o7777 : undefined)),
    mtime: read("time", parseTime),
    uid: read("uid", parseCount),
    gid: read("gid", parseCount),
    uname: read("uname", decode),
    gname: read("gname", decode),
    linkCount: read("nlink", parseCount),
  };
  if (type === "symlink") entry.linkTarget = read("link", decode) ?? "";
  if (type.endsWith("-device")) Object.assign(entry, read("device", parseDevice));

  const extra = new Map<string, string>();
  for (const [keyword, value] of keywords) {
    const digits = DIGESTS.get(keyword);
    if (digits) read(keyword, (text) => (text.length === digits && /^[\da-f]+$/i.test(text) ? text : undefined));
    if (value === "" && !BARE_KEYWORDS.includes(keyword) && !isKnown(keyword)) {
      throw invalid(`"${decode(keyword)}" is no keyword; a space in a name is written \\040`);
    }
    if (INTERPRETED.includes(keyword) || (keyword === "flags" && value === "none")) continue;
    extra.set(decode(keyword), decodeText(unescapeWord(value)));
  }
  return extra.size > 0 ? { ...entry, extra } : entry;
}

function parseCount(text: string): number | undefined {
  return /^(\d+|0x[\da-f]+)$/i.test(text) && Number.isSafeInteger(Number(text)) ? Number(text) : undefined;
}

/** What follows the dot counts nanoseconds and is no decimal fraction: "1.5" is five of them past the second. */
function parseTime(text: string): Timestamp | undefined {
  const match = /^(-?\d+)(?:\.(\d{1,9}))?$/.exec(text);
  return match ? fromUnixTime(Number(match[1]), Number(match[2] ?? 0)) : undefined;
}

/** "system,major,minor", or one number, which is split as Linux does. */
function parseDevice(text: string): Pick<Entry, "deviceMajor" | "deviceMinor"> | undefined {
  const packed = parseCount(text);
  if (packed !== undefined) return splitDevice(packed);
  const [deviceMajor, deviceMinor, subunit] = text.split(",").slice(1).map(parseCount);
  if (deviceMajor === undefined || deviceMinor === undefined) return undefined;
  // BSD/OS divides the minor number into a unit and a subunit.
  return { deviceMajor, deviceMinor: subunit === undefined ? deviceMinor : deviceMinor * 256 + subunit };
}
