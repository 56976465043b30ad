import { toUnixTime } from "../base/time.ts";
import type { Entry } from "../entry/entry.ts";
import type { Attribute, Holdings, Loss } from "../plugin/plugin.ts";

/** For each kind of loss, how many entries suffered it. */
export type Losses = Partial<Record<Loss, number>>;

export const ATTRIBUTES: readonly Attribute[] = [
  ...(["mode", "executable", "mtime", "atime", "ctime", "birthtime", "ownerIds"] as const),
  ...(["ownerNames", "xattrs", "acl", "sparse", "comment", "dosAttributes", "extra"] as const),
];

const bitOf = (attribute: Attribute): number => 1 << ATTRIBUTES.indexOf(attribute);

const TIMES = ["mtime", "atime", "ctime", "birthtime"] as const;

/** A bit for each of `ATTRIBUTES` that the entry states, in that order. */
function statedIn(entry: Entry): number {
  return (
    Number(entry.mode !== undefined) |
    (Number(entry.type === "file" && ((entry.mode ?? 0) & 0o111) !== 0) << 1) |
    (Number(entry.mtime !== undefined) << 2) |
    (Number(entry.atime !== undefined) << 3) |
    (Number(entry.ctime !== undefined) << 4) |
    (Number(entry.birthtime !== undefined) << 5) |
    (Number(entry.uid !== undefined || entry.gid !== undefined) << 6) |
    (Number(Boolean(entry.uname || entry.gname)) << 7) |
    (Number(Boolean(entry.xattrs?.size)) << 8) |
    (Number(entry.acl !== undefined) << 9) |
    (Number(entry.sparse !== undefined) << 10) |
    (Number(Boolean(entry.comment)) << 11) |
    // Read-only, hidden and system. The other bits repeat the type or track backups.
    (Number(((entry.dosAttributes ?? 0) & 0x07) !== 0) << 12) |
    (Number(Boolean(entry.extra?.size)) << 13)
  );
}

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

const ON_EVERY_FILE: readonly Loss[] = ["mode", "mtime", "timePrecision", "ownerIds", "ownerNames"];

/** Compares each entry with what a format holds, and counts what falls away. */
export class LossCounter {
  fromDisk: boolean | undefined;

  readonly #losses: Losses = {};
  /** The part of them that `whileFromDisk` has seen. */
  readonly #ofDisks: Losses = {};
  #unheld = 0;
  #heldTimes: readonly (typeof TIMES)[number][] = [];
  #timeStep = 1;
  /** Neighbours mostly lose the same attributes, so a run of them is counted at once. */
  #run = { lost: 0, length: 0 };

  get losses(): Losses {
    this.#beginRun(0);
    return this.#losses;
  }

  measureAgainst({ attributes, timeStep = 1e9 }: Holdings): void {
    const held = attributes.includes("mode") ? [...attributes, "executable" as const] : attributes;
    this.#unheld = held.reduce((rest, attribute) => rest & ~bitOf(attribute), -1);
    this.#heldTimes = timeStep > 1 ? TIMES.filter((name) => held.includes(name)) : [];
    this.#timeStep = timeStep;
  }

  count(kind: Loss, entries = 1): void {
    this.#losses[kind] = (this.#losses[kind] ?? 0) + entries;
  }

  /** The losses that are worth a warning, in one line. */
  describe(): string {
    const losses = { ...this.losses };
    for (const kind of ON_EVERY_FILE)
      losses[kind] = this.fromDisk ? 0 : (losses[kind] ?? 0) - (this.#ofDisks[kind] ?? 0);
    return describeLosses(losses);
  }

  /** `fromDisk`, for a part of the entries. */
  async whileFromDisk(work: () => Promise<void>): Promise<void> {
    const before = { ...this.losses };
    await work();
    const after = this.losses;
    for (const kind of ON_EVERY_FILE)
      this.#ofDisks[kind] = (this.#ofDisks[kind] ?? 0) + (after[kind] ?? 0) - (before[kind] ?? 0);
  }

  compare(entry: Entry): void {
    const lost = statedIn(entry) & this.#unheld;
    if (lost !== this.#run.lost) this.#beginRun(lost);
    this.#run.length++;
    if (this.#heldTimes.some((name) => entry[name] && toUnixTime(entry[name]).nanoseconds % this.#timeStep !== 0)) {
      this.count("timePrecision");
    }
  }

  #beginRun(lost: number): void {
    for (const kind of ATTRIBUTES) if (this.#run.lost & bitOf(kind)) this.count(kind, this.#run.length);
    this.#run = { lost, length: 0 };
  }
}

/** One line such as "modes (12), owner ids (12)", or "" if nothing was lost. */
export function describeLosses(losses: Losses): string {
  const kinds = (Object.keys(LABELS) as Loss[]).filter((kind) => losses[kind]);
  return kinds.map((kind) => `${LABELS[kind]} (${losses[kind]})`).join(", ");
}
