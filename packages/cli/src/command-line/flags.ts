import { DEFAULT_LIMITS, type Limits, registry } from "@raft-archive/all";
import { flagOfLimit } from "@raft-archive/core/internal";

export interface Flag {
  help: string;
  short?: string;
  /** The placeholder for its value. A flag without one is a switch. */
  value?: string;
  repeats?: boolean;
  choices?: readonly string[];
  /** True if the choices are only the usual values, and the library judges the rest. */
  open?: boolean;
}

export type FlagTable = Readonly<Record<string, Flag>>;

const writable = (plugins: readonly { name: string; loadWriter?: unknown }[]): string[] =>
  plugins.filter((plugin) => plugin.loadWriter).map((plugin) => plugin.name);

export const except = (table: FlagTable, ...names: string[]): FlagTable =>
  Object.fromEntries(Object.entries(table).filter(([name]) => !names.includes(name)));

export const SELECT_FLAGS: FlagTable = {
  include: { value: "PATTERN", repeats: true, help: "Take only what matches, from the root" },
  exclude: { value: "PATTERN", repeats: true, help: "Leave out what matches, at any depth" },
  "drop-mac-metadata": { help: "Leave out __MACOSX folders and ._ files" },
  "text-only": { help: "Leave out files that are not UTF-8 text" },
};

export const STRIP_FLAGS: FlagTable = {
  "strip-components": { value: "N", help: "Remove N leading parts from each path" },
};

export const PREFIX_FLAGS: FlagTable = {
  prefix: { value: "DIR", help: "Put DIR before every path" },
};

export const PASSWORD_FLAGS: FlagTable = {
  password: { value: "TEXT", help: "Password; else --password-file, RAFT_PASSWORD or a prompt" },
  "password-file": { value: "FILE", help: "Read the password from the first line of FILE" },
};

const NO_INDEX_FLAG: FlagTable = { "no-index": { help: "Use no index on reading, and write none" } };

export const READ_FLAGS: FlagTable = {
  encoding: { value: "NAME", help: "Encoding of names that declare none, such as shift_jis or cp866" },
  ...PASSWORD_FLAGS,
  stream: { help: "Read a zip or RAR forward only, with no temporary file" },
  "ignore-zeros": { help: "Read on past a tar's end, for joined archives" },
  crlf: { value: "HOW", choices: ["undo", "keep"], help: "How to read a raft file saved with CRLF" },
  header: { value: "'NAME: VALUE'", repeats: true, help: "Send this header with each request for a URL" },
  ...NO_INDEX_FLAG,
  "index-file": { value: "FILE", help: "Enter the archive by a file that `raft index` made" },
  "read-as": { value: "FORMAT", help: "Read as this format instead of detecting one" },
  formats: { value: "LIST", repeats: true, help: "Read only these formats, such as zip,tar" },
};

export const ENTRY_FLAGS: FlagTable = {
  format: {
    value: "NAME",
    choices: writable(registry.formats),
    open: true,
    help: "Format to write, or an ending such as tar.gz, instead of the extension's",
  },
  metadata: { value: "MODE", choices: ["auto", "all", "none"], help: "What gets a metadata record in raft" },
  "allow-loss": { help: "Leave out entries that the format cannot store" },
  reproducible: { help: "Drop owners and fix every time, at SOURCE_DATE_EPOCH if set" },
};

export const PACKING_FLAGS: FlagTable = {
  level: { value: "N", help: "Compression level" },
  index: { help: "Add an index to gzip or zstd, as .raft.gz has by default" },
  ...NO_INDEX_FLAG,
  store: { value: "PATTERN", repeats: true, help: "In a zip, do not compress what matches, at any depth" },
  encrypt: { help: "Encrypt a zip or 7z" },
  encryption: { value: "METHOD", choices: ["aes", "zipcrypto"], help: "Encrypt by this method; zipcrypto is weak" },
};

export const WRITE_FLAGS: FlagTable = {
  ...ENTRY_FLAGS,
  filter: {
    value: "NAME",
    repeats: true,
    choices: [...writable(registry.filters), "none"],
    help: "Filter to apply, instead of the extension's",
  },
  ...PACKING_FLAGS,
  overwrite: { help: "Replace an existing output" },
  "block-size": { value: "SIZE", help: "Write in blocks of exactly this size" },
  pad: { help: "Fill the last block with zeros" },
  "no-pad": { help: "Do not fill the last block" },
};

export const TREE_FLAGS: FlagTable = {
  directory: { short: "C", value: "DIR", help: "Take the paths from DIR" },
  "follow-links": { help: "Store what symbolic links point to" },
  "numeric-owner": { help: "Store no user and group names" },
  "ignore-file": { value: "NAME", repeats: true, help: "Honour files such as .gitignore, at every depth" },
  xattrs: { help: "Store extended attributes, with the package @napi-rs/xattr" },
  sparse: { help: "Store holes as holes, where the format can" },
};

export const GENERAL_FLAGS: FlagTable = {
  engine: { value: "NAME", choices: ["wasm", "zlib", "fflate"], help: "Deflate implementation" },
  threads: { value: "N", help: "Threads to work on (default: one per core)" },
  quiet: { short: "q", help: "Print errors only" },
  help: { short: "h", help: "Show this help" },
};

const LIMIT_HELP: Readonly<Record<keyof Limits, string>> = {
  nameLength: "Bytes in a name or link target",
  metadataSize: "Bytes of one entry's metadata",
  filters: "Nested filters",
  entries: "Entries",
  decoderMemory: "Bytes of a decoder's memory",
  expansion: "Output as a multiple of the input",
  expansionFloor: "Bytes of output that are allowed at any expansion",
  totalSize: "Bytes of all contents together",
  entrySize: "Bytes of one entry",
  keyRounds: "Rounds of key derivation",
};

export const LIMIT_NAMES: readonly (keyof Limits)[] = Object.keys(LIMIT_HELP) as (keyof Limits)[];

/** As a flag takes it: 1536 MiB is "1.5G". */
function amountOf(limit: number | undefined): string {
  if (limit === undefined) return "none";
  const power = [3, 2, 1].find((one) => limit >= 1024 ** one && limit % (1024 ** one / 2) === 0);
  return power ? `${limit / 1024 ** power}${"KMG"[power - 1]}` : String(limit);
}

export const LIMIT_FLAGS: FlagTable = Object.fromEntries(
  LIMIT_NAMES.map((name) => {
    const more = name === "expansionFloor" ? ", or 64G behind one compressor" : "";
    return [flagOfLimit(name), { value: "N", help: `${LIMIT_HELP[name]} (${amountOf(DEFAULT_LIMITS[name])}${more})` }];
  }),
);
