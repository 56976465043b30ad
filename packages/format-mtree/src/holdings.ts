import type { Holdings } from "@raft-archive/core";
import { ENTRY_TYPES } from "@raft-archive/core/contract";

export const HOLDINGS: Holdings = {
  types: ENTRY_TYPES.filter((type) => type !== "hardlink"),
  attributes: ["mode", "mtime", "ownerIds", "ownerNames"],
  timeStep: 1,
};
