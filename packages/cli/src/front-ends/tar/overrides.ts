// The flags that put other owners, modes, times and attributes on entries.
import { fromUnixTime, toUnixTime } from "@raft-archive/core";
import { loadOwners } from "@raft-archive/disk/internal";
import { permissionsOf } from "@raft-archive/kit";
import { usageError } from "../../command-line/arguments.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { attributes } from "./attributes.ts";
import type { Job } from "./job.ts";
import { chain, type Step } from "./steps.ts";
import { nanosecondsOf, timeOfFlag } from "./values/dates.ts";
import { parseModeChanges } from "./values/mode-changes.ts";

const USER = { both: "owner", id: "uid", name: "uname", table: "users" } as const;
const GROUP = { both: "group", id: "gid", name: "gname", table: "groups" } as const;

/** As in GNU tar, --owner, --group, --mode and --mtime mean nothing to an extraction. */
export function overrides({ line, isAdding }: Job): Step | undefined {
  return chain(
    ownership(line, USER, isAdding),
    ownership(line, GROUP, isAdding),
    isAdding && modes(line),
    isAdding && times(line),
    isAdding && paxOptions(line),
    attributes(line, isAdding),
  );
}

function ownership(line: CommandLine, kind: typeof USER | typeof GROUP, isAdding: boolean): Step | undefined {
  const both = isAdding ? line.text(kind.both) : undefined;
  if (both === undefined && !line.has(kind.id) && !line.has(kind.name)) return undefined;
  const [, givenName, givenId] = /^(?:(?=\+?\d+$)|([^:]*):?)\+?(.*)$/s.exec(both ?? "") ?? [];
  const digits = line.text(kind.id) ?? givenId;
  if (!/^\d{0,10}$/.test(digits))
    throw usageError(`--${line.has(kind.id) ? kind.id : kind.both} has no id "${digits}"`);
  const table = loadOwners()[kind.table];
  // Windows knows no root, and macOS no such group.
  const id = digits
    ? Number(digits)
    : givenName
      ? (table.idOf(givenName) ?? (givenName === "root" ? 0 : undefined))
      : undefined;
  const name = line.text(kind.name) ?? (givenName || (id === undefined ? undefined : (table.nameOf(id) ?? "")));
  const isNameless = isAdding && line.has("numeric-owner");
  return (entry) => ({
    ...entry,
    [kind.id]: id ?? entry[kind.id],
    [kind.name]: isNameless ? undefined : (name ?? entry[kind.name]) || undefined,
  });
}

function modes(line: CommandLine): Step | undefined {
  const text = line.text("mode");
  if (text === undefined) return undefined;
  const change = parseModeChanges(text, () => process.umask());
  return (entry) => ({ ...entry, mode: change(permissionsOf(entry), entry.type === "directory") });
}

function times(line: CommandLine): Step | undefined {
  const [mtime, clamps] = [timeOfFlag(line, "mtime"), line.has("clamp-mtime")];
  if (!mtime && clamps) throw usageError("--clamp-mtime needs --mtime");
  if (!mtime) return undefined;
  return (entry) =>
    clamps && entry.mtime && nanosecondsOf(entry.mtime) <= nanosecondsOf(mtime) ? entry : { ...entry, mtime };
}

function paxOptions(line: CommandLine): Step | undefined {
  const dropped = new Set<string>();
  for (const option of line.list("pax-option")?.flatMap((list) => list.split(",")) ?? []) {
    const [, time] = /^delete=([acm]time)$/.exec(option.trim()) ?? [];
    if (time) dropped.add(time);
    // That name is given to keep the process id out of the archive, and ours never has one.
    else if (!/^exthdr\.name=[^%]*(%[df][^%]*)*$/.test(option.trim())) {
      throw usageError(
        `--pax-option cannot honour "${option}"`,
        "It takes delete=atime, delete=ctime and delete=mtime.",
      );
    }
  }
  if (dropped.size === 0) return undefined;
  return ({ atime, ctime, mtime, ...rest }) => ({
    ...rest,
    atime: dropped.has("atime") ? undefined : atime,
    ctime: dropped.has("ctime") ? undefined : ctime,
    // The header itself still has the whole seconds.
    mtime: mtime && dropped.has("mtime") ? fromUnixTime(toUnixTime(mtime).seconds) : mtime,
  });
}
