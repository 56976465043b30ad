// The ways in which a tar command line asks for a filter and a level. No program is ever run.
import { registry } from "@raft-archive/all";
import type { WriteOptions } from "@raft-archive/core";
import { usageError } from "../../../command-line/arguments.ts";
import { wordsOf } from "../../shared/command-line.ts";

export type Compression = Pick<WriteOptions, "filters" | "level" | "threads" | "encrypt">;

const PROGRAMS: Readonly<Record<string, string>> = {
  gzip: "gzip gunzip zcat pigz unpigz igzip",
  bzip2: "bzip2 bunzip2 bzcat pbzip2 pbunzip2 lbzip2 lbunzip2",
  xz: "xz unxz xzcat pixz pxz",
  lzma: "lzma unlzma lzcat",
  lzip: "lzip plzip clzip lunzip",
  zstd: "zstd unzstd zstdcat zstdmt pzstd",
  lz4: "lz4 unlz4 lz4cat lz4c",
  lzop: "lzop",
  compress: "compress uncompress",
};

/** Where the programs look for more flags. */
const VARIABLES: Readonly<Record<string, readonly string[]>> = {
  gzip: ["GZIP"],
  bzip2: ["BZIP2", "BZIP"],
  xz: ["XZ_DEFAULTS", "XZ_OPT"],
};

// The flags of those programs, by what they mean here. Tuning changes the speed or the size, and never the content.
const LEVEL = /^(?:-|--level=)(\d+)$/;
const THREADS = /^(?:-[Tpn]|--(?:threads|processes)=)(\d+)$/;
const DECOMPRESS = /^(?:-d|--(?:de|un)compress)$/;
const TUNING = /^-[cefkmnqvzT]$|^--(?:stdout|to-stdout|compress|force|keep|quiet|verbose|no-name|no-time|no-progress)$/;
const LONG_TUNING =
  /^--(?:extreme|ultra|adapt|long|single-thread|auto-threads|mem(?:ory|limit[-a-z]*)|block-size)(?:=|$)/;

/** What -I names, such as "zstd -19 -T0". */
export function parseProgram(command: string, isWriting: boolean): Compression {
  const [path = "", ...words] = wordsOf(command);
  const program = path.replace(/^.*[/\\]|\.exe$/gi, "");
  if (program === "cat" && words.length === 0) return { filters: [] };
  const filter = Object.keys(PROGRAMS).find((name) => PROGRAMS[name].split(" ").includes(program));
  if (!filter) {
    const hint = `No program is run. Use a pipe, or one of: ${Object.values(PROGRAMS).join(" ").replaceAll(" ", ", ")}.`;
    throw usageError(`-I does not know the program "${path}"`, hint);
  }
  const flags = separate(words);
  if (isWriting && (/^(?:p|l|[bg]|[pl]b)?un|cat$/.test(program) || flags.some((flag) => DECOMPRESS.test(flag)))) {
    throw usageError(`-I "${command}" decompresses, and cannot write an archive`);
  }
  const { unknown, ...settings } = readFlags(filter, [...flagsInEnvironment(filter), ...flags]);
  // On reading, content decides, and a flag for the compressor says nothing.
  const [refused] = unknown.filter((flag) => flags.includes(flag) && (isWriting || flag !== "--rsyncable"));
  if (refused) throw usageError(`-I cannot honour "${refused}" for ${program}`, "No program is run. Use a pipe.");
  return { filters: [filter], ...settings };
}

/** The level in a variable such as XZ_OPT, which the program behind -J would have read. */
export function levelInEnvironment(filter: string): number | undefined {
  return readFlags(filter, flagsInEnvironment(filter)).level;
}

/** bsdtar's --options, such as "zstd:compression-level=19,zstd:threads=0". */
export function parseModuleOptions(values: readonly string[]): Compression {
  const settings: Compression = {};
  for (const option of values.flatMap((value) => value.split(","))) {
    const setting = option.replace(/^\w+:/, "");
    const [, name, number] = /^(compression-level|threads)=(\d+)$/.exec(setting) ?? [];
    if (name === "threads") settings.threads = Number(number) || undefined;
    else if (name) settings.level = Number(number);
    else if (option === "zip:compression=store") settings.level = 0;
    else if (/^encryption(=aes256|=zipcrypt|=traditional)?$/.test(setting)) {
      settings.encrypt = { method: setting.endsWith("aes256") ? "aes" : "zipcrypto" };
    } else if (!/^(?:!timestamp|compression=deflate|hdrcharset=utf-8)$/i.test(setting)) {
      throw usageError(
        `--options cannot honour "${option}"`,
        "It takes compression-level=N, threads=N and zip:encryption=aes256.",
      );
    }
  }
  return settings;
}

function flagsInEnvironment(filter: string): string[] {
  if (filter === "zstd") return /^\d+$/.test(process.env.ZSTD_CLEVEL ?? "") ? [`-${process.env.ZSTD_CLEVEL}`] : [];
  return (VARIABLES[filter] ?? []).flatMap((name) => separate(wordsOf(process.env[name] ?? "")));
}

/** One flag a word, each with its value: "-9n -p 4" gives "-9", "-n" and "-p4". */
function separate(words: readonly string[]): string[] {
  const joined = words.join("\0").replace(/(^|\0)(-\w*[Tpn]|--threads|--processes)\0(?=\d)/g, (_, before, flag) => {
    return before + (flag.startsWith("--") ? `${flag}=` : flag);
  });
  return joined.split("\0").flatMap((word) => {
    if (!/^-[^-]/.test(word)) return word && word !== "-" ? word : [];
    return (word.slice(1).match(/[Tpn]\d+|\d+|./g) ?? []).map((flag) => `-${flag}`);
  });
}

function readFlags(filter: string, flags: readonly string[]): Compression & { unknown: string[] } {
  const [lowest, highest] = registry.filters.find(({ name }) => name === filter)?.levels ?? [1, 9];
  const settings: Compression & { unknown: string[] } = { unknown: [] };
  for (const flag of flags) {
    const [level, threads] = [LEVEL.exec(flag)?.[1], THREADS.exec(flag)?.[1]];
    if (level) settings.level = Math.min(Math.max(Number(level), lowest), highest);
    else if (threads) settings.threads = Number(threads) || undefined;
    else if (flag === "--best") settings.level = highest;
    else if (/^--fast(?:=\d+)?$/.test(flag)) settings.level = Math.max(lowest, 1);
    else if (![DECOMPRESS, TUNING, LONG_TUNING].some((kind) => kind.test(flag))) settings.unknown.push(flag);
  }
  return settings;
}
