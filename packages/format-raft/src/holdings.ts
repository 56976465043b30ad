import type { Entry, Holdings } from "@raft-archive/core";
import { ATTRIBUTES, ENTRY_TYPES } from "@raft-archive/core/contract";

/** What each value of the `metadata` option keeps. */
export const HOLDINGS: Readonly<Record<"none" | "auto" | "all", Holdings>> = {
  none: { types: ["file"], attributes: [], hint: "A metadata record would hold it: use --metadata auto." },
  auto: { types: ENTRY_TYPES, attributes: ["executable", "extra"] },
  // Holes are written out, because a reader that knows no records must still get the whole file.
  all: { types: ENTRY_TYPES, attributes: ATTRIBUTES.filter((attribute) => attribute !== "sparse"), timeStep: 1 },
};

export function isExecutable({ type, mode = 0 }: Entry): boolean {
  return type === "file" && (mode & 0o111) !== 0;
}

/** Whether the mode that extraction gives by default would let more people read it. */
export function isPrivate({ type, mode = 0o444 }: Entry): boolean {
  return (type === "file" || type === "directory") && (mode & 0o044) !== 0o044;
}

/** What the default mode records. Unknown keys travel with any record that is written anyway. */
export function whatShapesTheTree(entry: Entry): Entry {
  const { path, type, linkTarget, deviceMajor, deviceMinor, extra, mode = 0 } = entry;
  return {
    path,
    type,
    linkTarget,
    deviceMajor,
    deviceMinor,
    extra,
    mode: isExecutable(entry) ? mode & 0o777 : undefined,
  };
}

/** Whether an entry that was read from a record says more than the default mode would. */
export function needsModeAll(entry: Entry): boolean {
  const kept = whatShapesTheTree(entry);
  return (Object.keys(entry) as (keyof Entry)[]).some((field) => entry[field] !== kept[field]);
}
