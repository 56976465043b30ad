// What each option may be. The compiler holds these tables to the options' types.
import type { CommonOptions, ReadOptions, SelectOptions, WriteOptions } from "@raft-archive/core";

/** What a value must be, in words and as a test. */
export type Kind = readonly [words: string, test: (value: unknown) => boolean];

export type Kinds<Options> = Readonly<Record<Exclude<keyof Options, "readsAll">, Kind>>;

const isText = (value: unknown): boolean => typeof value === "string";
const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object";

function oneOf(...words: string[]): Kind {
  return [words.map((word) => `"${word}"`).join(" or "), (value) => words.includes(value as string)];
}

export const SWITCH: Kind = ["true or false", (value) => typeof value === "boolean"];
export const TEXT: Kind = ["a string", isText];
export const TEXTS: Kind = ["a string or an array of strings", (value) => [value].flat().every(isText)];
export const FUNCTION: Kind = ["a function", (value) => typeof value === "function"];
export const OBJECT: Kind = ["an object", isObject];
const NUMBER: Kind = ["a number", (value) => typeof value === "number"];
const PASSWORD: Kind = ["a string or a function", (value) => isText(value) || typeof value === "function"];

export const COMMON: Kinds<CommonOptions> = {
  signal: ["an AbortSignal", (value) => isObject(value) && "aborted" in value],
  onProgress: FUNCTION,
  onWarning: FUNCTION,
  limits: OBJECT,
  threads: NUMBER,
  engine: oneOf("wasm", "zlib", "fflate"),
};

export const READ: Kinds<ReadOptions> = {
  ...COMMON,
  readAs: TEXT,
  formats: TEXTS,
  safePaths: SWITCH,
  encoding: TEXT,
  password: PASSWORD,
  stream: SWITCH,
  ignoreZeros: SWITCH,
  crlf: oneOf("undo", "keep"),
  index: SWITCH,
  indexFile: ["a path, a URL, bytes or a Blob", (value) => isText(value) || isObject(value)],
  headers: OBJECT,
  fetch: FUNCTION,
  proxyEnv: OBJECT,
};

export const WRITE: Kinds<WriteOptions> = {
  ...COMMON,
  format: TEXT,
  filters: TEXTS,
  level: NUMBER,
  metadata: oneOf("auto", "all", "none"),
  index: SWITCH,
  allowLoss: SWITCH,
  encrypt: [
    "true, false or { password, method }",
    (value) => (isObject(value) ? isText(value.password ?? "") : typeof value === "boolean"),
  ],
  password: PASSWORD,
  overwrite: SWITCH,
  reproducible: [
    "true, false or a valid Date",
    (value) => (value instanceof Date ? !Number.isNaN(value.getTime()) : typeof value === "boolean"),
  ],
  blockSize: NUMBER,
  padLastBlock: SWITCH,
};

export const SELECT: Kinds<SelectOptions> = {
  include: TEXTS,
  // [isRelease && "*.map"] is a common way to write a list.
  exclude: [TEXTS[0], (value) => [value].flat().filter(Boolean).every(isText)],
  dropMacMetadata: SWITCH,
  filter: FUNCTION,
  stripComponents: NUMBER,
  map: FUNCTION,
  textOnly: SWITCH,
  prefix: TEXT,
};

/** For a call that takes fewer options than its relatives. */
export function without<Table extends object, Name extends keyof Table>(
  kinds: Table,
  ...names: Name[]
): Omit<Table, Name> {
  return Object.fromEntries(Object.entries(kinds).filter(([name]) => !names.includes(name as Name))) as Omit<
    Table,
    Name
  >;
}
