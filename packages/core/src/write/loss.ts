import { toUnixTime } from "../base/time.ts";
import type { Entry } from "../entry/entry.ts";
import type { Attribute, Holdings, Loss } from "../plugin/plugin.ts";

/** For each kind of loss, how many entries suffered it. */
export type Losses = Partial<Record<Loss, number>>;

const TIMES = ["mtime", "atime", "ctime", "birthtime"] as const;

const isExecutable = (entry: Entry): boolean => entry.type === "file" && ((entry.mode ?? 0) & 0o111) !== 0;

const STATES: Readonly<Record<Attribute, (entry: Entry) => boolean>> = {
  mode: (entry) => entry.mode !== undefined,
  executable: isExecutable,
  mtime: (entry) => entry.mtime !== undefined,
  atime: (entry) => entry.atime !== undefined,
  ctime: (entry) => entry.ctime !== undefined,
  birthtime: (entry) => entry.birthtime !== undefined,
  ownerIds: (entry) => entry.uid !== undefined || entry.gid !== undefined,
  ownerNames: (entry) => Boolean(entry.uname || entry.gname),
  xattrs: (entry) => Boolean(entry.xattrs?.size),
  acl: (entry) => entry.acl !== undefined,
  sparse: (entry) => entry.sparse !== undefined,
  comment: (entry) => Boolean(entry.comment),
  // Read-only, hidden and system. The other bits repeat the type or track backups.
  dosAttributes: (entry) => ((entry.dosAttributes ?? 0) & 0x07) !== 0,
  extra: (entry) => Boolean(entry.extra?.size),
};

export const ATTRIBUTES: readonly Attribute[] = Object.keys(STATES) as Attribute[];

const LABELS: Readonly<Record<Loss, string>> = {
  entry: "whole entries",
  content: "contents",
  name: "exact names",
  hardlink: "hard links, stored as copies",
  mode: "modes",
  executable: "executable bits",
  mtime: "modification times",
  atime: "access times",
  ctime: "change times",
  birthtime: "creation times",
  timePrecision: "fractions of a second",
  ownerIds: "owner ids",
  ownerNames: "owner names",
  xattrs: "extended attributes",
  acl: "ACLs",
  sparse: "holes, stored as zeros",
  comment: "comments",
  dosAttributes: "DOS attributes",
  extra: "unknown keys",
};

const ON_EVERY_FILE: Losses = { mode: 0, mtime: 0, timePrecision: 0, ownerIds: 0, ownerNames: 0 };

/** Compares each entry with what a format holds, and counts what falls away. */
export class LossCounter {
  readonly losses: Losses = {};
  fromDisk: boolean | undefined;

  #unheld: readonly Attribute[] = [];
  #heldTimes: readonly (typeof TIMES)[number][] = [];
  #timeStep = 1;

  measureAgainst({ attributes, timeStep = 1e9 }: Holdings): void {
    const holds = (name: Attribute): boolean => attributes.includes(name);
    this.#unheld = ATTRIBUTES.filter((name) => !holds(name) && !(name === "executable" && holds("mode")));
    this.#heldTimes = TIMES.filter(holds);
    this.#timeStep = timeStep;
  }

  count(kind: Loss): void {
    this.losses[kind] = (this.losses[kind] ?? 0) + 1;
  }

  /** The losses that are worth a warning, in one line. */
  describe(): string {
    return describeLosses(this.fromDisk ? { ...this.losses, ...ON_EVERY_FILE } : this.losses);
  }

  compare(entry: Entry): void {
    for (const attribute of this.#unheld) {
      if (STATES[attribute](entry)) this.count(attribute);
    }
    const isRounded = (name: (typeof TIMES)[number]): boolean =>
      entry[name] !== undefined && toUnixTime(entry[name]).nanoseconds % this.#timeStep !== 0;
    if (this.#heldTimes.some(isRounded)) this.count("timePrecision");
  }
}

/** One line such as "modes (12), owner ids (12)", or "" if nothing was lost. */
export function describeLosses(losses: Losses): string {
  const kinds = (Object.keys(LABELS) as Loss[]).filter((kind) => losses[kind]);
  return kinds.map((kind) => `${LABELS[kind]} (${losses[kind]})`).join(", ");
}
