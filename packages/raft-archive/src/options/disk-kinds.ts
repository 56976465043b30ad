import type {
  AppendOptions,
  CreateOptions,
  DiffOptions,
  ExtractOptions,
  RepairOptions,
  TreeOptions,
  UpdateOptions,
} from "@raft-archive/disk";
import { COMMON, FUNCTION, type Kinds, OBJECT, READ, SELECT, SWITCH, TEXT, TEXTS, WRITE, without } from "./kinds.ts";

export const TREE: Kinds<TreeOptions> = {
  signal: COMMON.signal,
  onWarning: FUNCTION,
  ...SELECT,
  cwd: TEXT,
  followLinks: SWITCH,
  numericOwner: SWITCH,
  sparse: SWITCH,
  ignoreFiles: TEXTS,
  xattrs: SWITCH,
  onError: FUNCTION,
};

export const CREATE: Kinds<CreateOptions> = { ...WRITE, ...TREE };

export const APPEND: Kinds<AppendOptions> = without(
  CREATE,
  "onError",
  "filters",
  "level",
  "index",
  "overwrite",
  "blockSize",
  "padLastBlock",
);

export const EXTRACT: Kinds<ExtractOptions> = {
  ...READ,
  ...SELECT,
  overwrite: SWITCH,
  keepExisting: SWITCH,
  devices: SWITCH,
  exactModes: SWITCH,
  setId: SWITCH,
  owners: SWITCH,
  numericOwner: SWITCH,
  times: SWITCH,
  xattrs: SWITCH,
  onError: FUNCTION,
};

export const UPDATE: Kinds<UpdateOptions> = without(
  { ...READ, ...WRITE, ...SELECT, add: OBJECT },
  "format",
  "filters",
  "overwrite",
  "textOnly",
  "stream",
  "headers",
  "fetch",
);

export const DIFF: Kinds<DiffOptions> = {
  ...READ,
  ...without(SELECT, "filter", "stripComponents", "map", "prefix"),
  ignoreFiles: TEXTS,
};

export const REPAIR: Kinds<RepairOptions> = {
  ...READ,
  check: SWITCH,
  output: ["an output", () => true],
  level: WRITE.level,
  overwrite: SWITCH,
};
