// Turns checked arguments into the library's options.
import type {
  CreateOptions,
  EncryptionMethod,
  Input,
  Output,
  ReadOptions,
  SelectOptions,
  WriteOptions,
} from "@raft-archive/all";
import { encodeText } from "@raft-archive/core";
import { type Cursor, flagOfLimit, openCursor, Patterns, type WithRegistry } from "@raft-archive/core/internal";
import { host, withHostPatterns } from "@raft-archive/disk/internal";
import { printable } from "../terminal/display.ts";
import { isTerminal, type Terminal } from "../terminal/terminal.ts";
import { type Arguments, usageError } from "./arguments.ts";
import { LIMIT_NAMES } from "./flags.ts";
import { choosePassword } from "./password.ts";
import { registry } from "./plugins.ts";

export function inputOf(operand: string): Input {
  if (operand !== "-") return operand;
  if (isTerminal(0)) throw usageError("standard input is a terminal, not an archive");
  return process.stdin;
}

export function outputOf(operand: string, { format, filters }: WriteOptions, terminal: Terminal): Output {
  if (operand !== "-") return operand;
  const isText = ["raft", "mtree", "shar"].includes(format ?? "") && !filters?.length;
  const isEncoded = ["uuencode", "base64"].includes(filters?.at(-1) ?? "");
  if (terminal.outputIsTerminal && format && !isText && !isEncoded) {
    throw usageError("refusing to write a binary archive to a terminal", "Redirect it to a file or a pipe.");
  }
  if (!terminal.outputIsTerminal) return 1;
  const decoder = new TextDecoder();
  const harmless = (text: string): string => text.replace(/[^\n\t]+/g, printable);
  return {
    write: (bytes: Uint8Array) => terminal.write(encodeText(harmless(decoder.decode(bytes, { stream: true })))),
  };
}

function commonOptions(args: Arguments, terminal: Terminal): ReadOptions & WriteOptions {
  return {
    onWarning: terminal.warn,
    threads: args.integer("threads"),
    index: args.has("no-index") ? false : args.has("index") || undefined,
    engine: args.text("engine") as ReadOptions["engine"],
    limits: Object.fromEntries(LIMIT_NAMES.map((name) => [name, args.amount(flagOfLimit(name))])),
  };
}

function passwordOf(args: Arguments, terminal: Terminal): ReadOptions["password"] {
  return choosePassword(args.text("password"), args.text("password-file"), terminal);
}

export function readOptions(args: Arguments, terminal: Terminal): ReadOptions & WithRegistry {
  return {
    registry,
    ...commonOptions(args, terminal),
    encoding: args.text("encoding"),
    password: passwordOf(args, terminal),
    stream: args.has("stream"),
    ignoreZeros: args.has("ignore-zeros"),
    crlf: args.text("crlf") as ReadOptions["crlf"],
    indexFile: args.text("index-file"),
    readAs: args.text("read-as"),
    formats: args.list("formats")?.flatMap((list) => list.split(",").map((name) => name.trim())),
    headers: args.list("header")?.map(headerOf),
    proxyEnv: process.env,
  };
}

function headerOf(line: string): [name: string, value: string] {
  const [, name, value] = /^([^:]+):(.*)$/s.exec(line) ?? [];
  // The line is not quoted, as it may be a bare token.
  if (!name) throw usageError("--header needs a name, a colon and a value", "For example: --header 'Accept: */*'");
  // A header's characters stand for bytes, and curl sends those that were typed.
  return [name.trim(), Buffer.from(value).toString("latin1")];
}

export function openOperand(operand: string, args: Arguments, terminal: Terminal, more?: ReadOptions): Promise<Cursor> {
  return openCursor(inputOf(operand), { ...readOptions(args, terminal), ...more });
}

export function selectOptions(args: Arguments, patterns: readonly string[] = []): SelectOptions {
  return withHostPatterns({
    include: [...patterns, ...(args.list("include") ?? [])],
    exclude: args.list("exclude"),
    stripComponents: args.integer("strip-components"),
    dropMacMetadata: args.has("drop-mac-metadata"),
    map: storing(args.list("store")),
    textOnly: args.has("text-only"),
    prefix: args.text("prefix"),
  });
}

function storing(patterns: readonly string[] | undefined): SelectOptions["map"] {
  if (!patterns) return undefined;
  const stored = new Patterns(patterns.map(host.patternOf), { anyDepth: true });
  return (entry) => !stored.match(entry.path, false) || { ...entry, compression: "stored" };
}

export function writeOptions(args: Arguments, terminal: Terminal): WriteOptions {
  return {
    ...commonOptions(args, terminal),
    format: args.text("format"),
    filters: args.list("filter")?.filter((name) => name !== "none"),
    level: args.integer("level"),
    metadata: args.text("metadata") as WriteOptions["metadata"],
    allowLoss: args.has("allow-loss"),
    encrypt: args.has("encryption")
      ? { method: args.text("encryption") as EncryptionMethod }
      : args.has("encrypt") || undefined,
    overwrite: args.has("overwrite") || undefined,
    reproducible: args.has("reproducible") && (sourceDate() ?? true),
    blockSize: args.amount("block-size"),
    padLastBlock: args.has("no-pad") ? false : args.has("pad") || undefined,
    onProgress: terminal.progress(),
    signal: terminal.interruptSignal(),
  };
}

export function createOptions(args: Arguments, terminal: Terminal): CreateOptions {
  const options = writeOptions(args, terminal);
  // The variable may be set for other archives, so only a flag implies encryption.
  const isAsked = options.encrypt || args.has("password") || args.has("password-file");
  return { ...options, ...treeOptions(args), password: isAsked ? passwordOf(args, terminal) : undefined };
}

export function treeOptions(args: Arguments): CreateOptions {
  return {
    ...selectOptions(args),
    cwd: args.text("directory"),
    followLinks: args.has("follow-links"),
    numericOwner: args.has("numeric-owner"),
    sparse: args.has("sparse"),
    xattrs: args.has("xattrs"),
    ignoreFiles: args.list("ignore-file"),
  };
}

function sourceDate(): Date | undefined {
  const text = process.env.SOURCE_DATE_EPOCH;
  if (!text) return undefined;
  if (!/^\d{1,12}$/.test(text)) throw usageError(`SOURCE_DATE_EPOCH must be a whole number of seconds, not "${text}"`);
  return new Date(Number(text) * 1000);
}
