import type { Arguments } from "../command-line/arguments.ts";
import {
  ENTRY_FLAGS,
  type FlagTable,
  GENERAL_FLAGS,
  LIMIT_FLAGS,
  READ_FLAGS,
  SELECT_FLAGS,
  STRIP_FLAGS,
  TREE_FLAGS,
  WRITE_FLAGS,
} from "../command-line/flags.ts";
import type { Terminal } from "../terminal/terminal.ts";

export interface Command {
  summary: string;
  /** Brackets mark an optional operand and dots a repeated one; the count is checked against this. */
  operands: string;
  flags: FlagTable;
  /** True if it opens no archive, and so takes none of the general flags and limits. */
  plain?: boolean;
  examples: readonly string[];
  load(): Promise<{ run(args: Arguments, terminal: Terminal): Promise<void> }>;
}

/** A command that reads its own command line, in another tool's manner. */
export interface FrontEnd {
  summary: string;
  load(): Promise<{ run(words: readonly string[], terminal: Terminal): Promise<void> }>;
}

const JSON_FLAG = { json: { help: "Print one JSON object per line" } };

export const COMMANDS: Readonly<Record<string, Command>> = {
  list: {
    summary: "Show an archive's entries",
    operands: "ARCHIVE [PATTERN...]",
    flags: {
      long: { short: "l", help: "Show type, mode, owner, size and time" },
      tree: { help: "Draw the entries as a tree" },
      ...JSON_FLAG,
      sha256: { help: "Read and verify each file, and add its SHA-256" },
      ...SELECT_FLAGS,
      ...READ_FLAGS,
    },
    examples: ["list site.zip --tree", "list backup.tar.xz '*.md' --long"],
    load: () => import("./list.ts"),
  },
  extract: {
    summary: "Unpack an archive, never outside the destination",
    operands: "ARCHIVE [PATTERN...]",
    flags: {
      directory: { short: "C", value: "DIR", help: "Unpack into DIR, which is created if missing" },
      ...STRIP_FLAGS,
      overwrite: { help: "Replace existing files" },
      "keep-existing": { help: "Pass over existing files with no error" },
      "exact-modes": { help: "Set modes without the umask (the default for root)" },
      owners: { help: "Restore owners" },
      "numeric-owner": { help: "With --owners, go by ids and not by names" },
      "set-id": { help: "Restore set-user-id and set-group-id bits" },
      devices: { help: "Create devices and named pipes" },
      ...SELECT_FLAGS,
      ...READ_FLAGS,
    },
    examples: ["extract site.raft.gz -C public", "extract lodash.tgz --strip-components 1 'package/fp'"],
    load: () => import("./extract.ts"),
  },
  create: {
    summary: "Pack files and directories",
    operands: "OUTPUT PATH...",
    flags: { ...TREE_FLAGS, ...WRITE_FLAGS, ...SELECT_FLAGS },
    examples: ["create site.raft.gz -C public .", "create src.tar.zst src --exclude node_modules --reproducible"],
    load: () => import("./create.ts"),
  },
  convert: {
    summary: "Rewrite an archive in another format",
    operands: "INPUT OUTPUT",
    flags: { ...WRITE_FLAGS, ...SELECT_FLAGS, ...STRIP_FLAGS, ...READ_FLAGS },
    examples: ["convert site.zip site.raft.gz", "convert - - --format raft --filter gzip"],
    load: () => import("./convert.ts"),
  },
  cat: {
    summary: "Write files' contents to standard output",
    operands: "ARCHIVE [PATH...]",
    flags: { ...SELECT_FLAGS, ...READ_FLAGS },
    examples: ["cat site.zip index.html", "cat notes.txt.xz"],
    load: () => import("./cat.ts"),
  },
  test: {
    summary: "Read everything and verify every checksum",
    operands: "ARCHIVE",
    flags: { ...SELECT_FLAGS, ...READ_FLAGS },
    examples: ["test backup.7z"],
    load: () => import("./test.ts"),
  },
  detect: {
    summary: "Name the format and filters of files, from their bytes",
    operands: "FILE...",
    flags: JSON_FLAG,
    examples: ["detect downloads/*"],
    load: () => import("./detect.ts"),
  },
  append: {
    summary: "Add files to a raft or a plain tar, in place",
    operands: "ARCHIVE PATH...",
    flags: { ...TREE_FLAGS, ...ENTRY_FLAGS, ...SELECT_FLAGS },
    examples: ["append notes.raft today.md"],
    load: () => import("./append.ts"),
  },
  diff: {
    summary: "Compare two archives or directories",
    operands: "A B",
    flags: { ...JSON_FLAG, ...SELECT_FLAGS, ...READ_FLAGS },
    examples: ["diff site.zip site.raft.gz", "diff site.tgz public"],
    load: () => import("./diff.ts"),
  },
  formats: {
    summary: "Show what can be read, written and held",
    operands: "",
    flags: { ...JSON_FLAG, markdown: { help: "Print Markdown tables" } },
    plain: true,
    examples: ["formats"],
    load: () => import("./formats.ts"),
  },
  completions: {
    summary: "Print completions for bash, zsh or fish",
    operands: "SHELL",
    flags: {},
    plain: true,
    examples: ["completions bash > ~/.local/share/bash-completion/completions/raft"],
    load: () => import("./completions.ts"),
  },
};

export function flagsOf({ flags, plain }: Command): FlagTable {
  return plain ? { ...flags, help: GENERAL_FLAGS.help } : { ...flags, ...GENERAL_FLAGS, ...LIMIT_FLAGS };
}
