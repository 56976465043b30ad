import { READ_FLAGS } from "../../command-line/flags.ts";
import type { Tool, ToolFlags } from "../shared/command-line.ts";

const COMMON_FLAGS: ToolFlags = {
  exclude: { short: "x", help: "Leave out the patterns that follow" },
  "ignore-case": { short: "C", help: "Match patterns in either case" },
  "stop-at-slash": { short: "W", help: 'Let no wildcard match "/"' },
  ...READ_FLAGS,
  encoding: { ...READ_FLAGS.encoding, short: "O", also: ["I"] },
};

export const UNZIP: Tool = {
  name: "unzip",
  summary: "List, test and extract archives of any format, with Info-ZIP's command line",
  usage: ["[OPTION...] ARCHIVE[.zip] [PATTERN...] [-x PATTERN...] [-d DIR]", "-Z [-1] ARCHIVE[.zip] [PATTERN...]"],
  examples: ["unzip site.zip -d public", "unzip -l backup.7z"],
  common: ["list", "test", "directory", "overwrite", "quiet"],
  flags: {
    list: { short: "l", help: "List sizes, times and names" },
    verbose: { short: "v", help: "List methods, packed sizes and checksums too" },
    test: { short: "t", help: "Read everything and verify every checksum" },
    pipe: { short: "p", help: "Write contents to standard output" },
    "to-stdout": { short: "c", help: "Like -p, with each name before its content" },
    comment: { short: "z", help: "Show the archive's comment" },
    zipinfo: { short: "Z", help: 'As the first flag: list as zipinfo does; see "raft unzip -Z --help"' },
    directory: { short: "d", value: "DIR", help: "Extract into DIR, which is created if missing" },
    overwrite: { short: "o", help: "Replace files without asking" },
    "never-overwrite": { short: "n", help: "Leave files that exist as they are" },
    update: { short: "u", help: "Extract only what is missing or newer" },
    freshen: { short: "f", help: "Extract only what is newer than a file that exists" },
    "junk-paths": { short: "j", help: "Make no directories" },
    quiet: { short: "q", help: "Say less; twice, less still" },
    text: { short: "a", help: "End the lines of text files with LF; twice, of all files" },
    binary: { short: "b", also: ["e"], help: "Extract contents as they are, which is the default" },
    "keep-names": { short: "^", also: ["V"], help: "Keep control characters and VMS versions in names, as by default" },
    lowercase: { short: "L", help: "Make names from MS-DOS and VMS lowercase; twice, all names" },
    "no-times": { short: "D", help: "Do not restore the times of directories; twice, of anything" },
    owners: { short: "X", help: "Restore owners" },
    "set-id": { short: "K", help: "Restore set-id and sticky bits" },
    ...COMMON_FLAGS,
    password: { ...READ_FLAGS.password, short: "P" },
    help: { short: "h", help: "Show this help" },
  },
  refused: { ":": "extraction never leaves its destination" },
  notes: `Patterns match whole names, so a directory's contents are 'dir/*'. ARCHIVE may be a pattern too, or "-".
Exit status: 0 success, 1 a warning, 2 damage, 5 no password, 9 no archive, 10 wrong usage, 11 no match,
12 over a limit, 50 cannot write, 51 cut short, 81 unsupported, 82 wrong password.`,
};

export const ZIPINFO: Tool = {
  name: "unzip",
  summary: "List archives of any format, with zipinfo's command line",
  usage: ["-Z [OPTION...] ARCHIVE[.zip] [PATTERN...] [-x PATTERN...]"],
  flags: {
    zipinfo: { short: "Z", help: "List as zipinfo does" },
    names: { short: "1", help: "List names and nothing else" },
    "bare-names": { short: "2", help: "List names, and allow -h and -t" },
    short: { short: "s", help: "List modes, sizes, methods and times, which is the default" },
    medium: { short: "m", help: "List the share saved too" },
    long: { short: "l", help: "List packed sizes too" },
    heading: { short: "h", help: "Show the archive's size and its count of entries" },
    totals: { short: "t", help: "Show the totals" },
    "decimal-time": { short: "T", help: "Show times as yyyymmdd.hhmmss" },
    ...COMMON_FLAGS,
  },
  notes: "-h or -t alone lists no entries.",
};
