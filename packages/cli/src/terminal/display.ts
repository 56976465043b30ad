import type { Entry, WriteReport } from "@raft-archive/all";
import { permissionsOf } from "@raft-archive/kit";

// Control characters, the marks that reorder text, and bytes that are not UTF-8.
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\udc80-\udcff]/gu;
const NAMED_ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const SIZE_UNITS = ["B", "KiB", "MiB", "GiB", "TiB", "PiB"];

const TYPE_LETTERS: Readonly<Record<Entry["type"], string>> = {
  file: "-",
  directory: "d",
  symlink: "l",
  hardlink: "h",
  "character-device": "c",
  "block-device": "b",
  fifo: "p",
  socket: "s",
};

const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, "0");

/** Text from an archive, made harmless for a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0);
    return (
      NAMED_ESCAPES[character] ?? (code < 0x80 || code >= 0xdc80 ? `\\x${hex(code & 0xff, 2)}` : `\\u${hex(code, 4)}`)
    );
  });
}

/** JSON that is harmless for a terminal too. */
export function jsonLine(value: object): string {
  return JSON.stringify(value).replace(UNPRINTABLE, (character) => `\\u${hex(character.charCodeAt(0), 4)}`);
}

export function readableSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), SIZE_UNITS.length - 1);
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${SIZE_UNITS[power]}`;
}

export function counted(count: number, one: string, many: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? one : many}`;
}

export function describeKind({ format, filters }: { format: string; filters: readonly string[] }): string {
  return [format, ...filters].join(" + ");
}

export function describeWritten(output: string, report: WriteReport): string {
  const sizes = `${readableSize(report.bytes)} → ${readableSize(report.bytesWritten)}`;
  return `${output === "-" ? describeKind(report) : output}: ${counted(report.entries, "entry", "entries")}, ${sizes}`;
}

/** As `ls -l` shows it: "drwxr-xr-x". */
export function modeText(entry: Entry): string {
  const mode = permissionsOf(entry);
  let text = TYPE_LETTERS[entry.type];
  for (const [shift, special, letters] of [
    [6, 0o4000, "Ss"],
    [3, 0o2000, "Ss"],
    [0, 0o1000, "Tt"],
  ] as const) {
    const bits = mode >> shift;
    text += (bits & 4 ? "r" : "-") + (bits & 2 ? "w" : "-") + (mode & special ? letters : "-x")[bits & 1];
  }
  return text;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, blue: 34, cyan: 36 };

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(isTerminal: boolean): Paint {
  const coloured = isTerminal && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return (style, text) => (coloured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Pads each column but the last to its widest cell. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column].length))) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}
