import type { AppendOptions, CreateOptions, DiffOptions, ExtractOptions, UpdateOptions } from "@raft-archive/disk";
import { FUNCTION, type Kinds, OBJECT, READ, SELECT, SWITCH, TEXT, WRITE, without } from "./kinds.ts";

export const CREATE: Kinds<CreateOptions> = {
  ...WRITE,
  ...SELECT,
  cwd: TEXT,
  followLinks: SWITCH,
  numericOwner: SWITCH,
  sparse: SWITCH,
  onError: FUNCTION,
};

export const APPEND: Kinds<AppendOptions> = without(
  CREATE,
  "onError",
  "filters",
  "level",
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
  onError: FUNCTION,
};

export const UPDATE: Kinds<UpdateOptions> = without(
  { ...READ, ...WRITE, ...SELECT, add: OBJECT },
  "format",
  "filters",
  "overwrite",
  "stream",
  "headers",
  "fetch",
);

export const DIFF: Kinds<DiffOptions> = { ...READ, ...without(SELECT, "stripComponents", "map", "prefix") };
