import { ENTRY_FLAGS, READ_FLAGS } from "../../command-line/flags.ts";
import type { Tool } from "../shared/command-line.ts";
import { filterFlags } from "../shared/packing.ts";

export const CPIO: Tool = {
  name: "cpio",
  summary: "Create, list and extract archives of any format, with cpio's command line",
  usage: [
    "-o [OPTION...] < NAMES > ARCHIVE",
    "-i [-t] [OPTION...] [PATTERN...] < ARCHIVE",
    "-p [OPTION...] DIR < NAMES",
  ],
  examples: ["cpio -o -H newc < names.txt > initrd.cpio", "cpio -idm < initrd.cpio.gz"],
  common: ["create", "extract", "list", "make-directories", "verbose"],
  flags: {
    create: { short: "o", help: "Create an archive of the names on standard input" },
    extract: { short: "i", help: "Extract into the current directory" },
    "pass-through": { short: "p", help: "Copy the names on standard input into DIR" },
    list: { short: "t", modes: "i", help: "List the entries instead of extracting them" },
    file: {
      short: "F",
      value: "ARCHIVE",
      also: ["I", "O"],
      modes: "io",
      help: "Use ARCHIVE, not standard input or output",
    },
    "make-directories": { short: "d", modes: "ip", help: "Create missing directories above an entry" },
    "preserve-modification-time": { short: "m", modes: "ip", help: "Restore times" },
    unconditional: { short: "u", modes: "ip", help: "Replace a file even if it is no older than its entry" },
    "no-preserve-owner": { modes: "ip", help: "Do not restore owners, even as root" },
    verbose: { short: "v", help: "Name each entry; with -t, give details" },
    "numeric-uid-gid": { short: "n", modes: "i", help: "List the ids of owners and not their names" },
    null: { short: "0", help: "End the names on standard input with NUL bytes" },
    dereference: { short: "L", modes: "op", help: "Take what symbolic links point to" },
    format: {
      short: "H",
      value: "NAME",
      modes: "io",
      help: 'Format to write instead of odc: newc, or see "raft formats"',
    },
    ...filterFlags("io"),
    quiet: { help: "Print neither warnings nor the count of blocks" },
    "allow-loss": { ...ENTRY_FLAGS["allow-loss"], modes: "o" },
    ...Object.fromEntries(Object.entries(READ_FLAGS).map(([name, flag]) => [name, { ...flag, modes: "i" }])),
    help: { short: "h", help: "Show this help" },
  },
  notes: "On reading, content decides the format and compression.",
};
