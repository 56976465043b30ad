import type fs from "node:fs";
import { type Entry, fromUnixTime, type Timestamp } from "@raft-archive/core";
import { typeOfMode } from "@raft-archive/kit";
import { host } from "../system/host.ts";
import type { Owners } from "../system/owners.ts";

const NANOSECONDS = 1_000_000_000n;

export interface Detail {
  owners?: Owners;
  /** Times are cut to this many nanoseconds. */
  timeStep: number;
}

/** The entry for what lies at `location`, as though it had no other name. */
export function describe(path: string, location: string, stats: fs.BigIntStats, { owners, timeStep }: Detail): Entry {
  const mode = Number(stats.mode);
  const type = typeOfMode(mode) ?? "file";
  const uid = host.hasOwners ? Number(stats.uid) : undefined;
  const gid = host.hasOwners ? Number(stats.gid) : undefined;
  const entry: Entry = {
    path,
    type,
    size: type === "file" ? Number(stats.size) : undefined,
    mode: host.permissionsOf(mode, type),
    mtime: timestampOf(stats.mtimeNs, timeStep),
    uid,
    gid,
    uname: owners?.users.nameOf(uid),
    gname: owners?.groups.nameOf(gid),
    linkCount: Number(stats.nlink),
  };
  if (type === "symlink") entry.linkTarget = host.readLink(location);
  else if (type.endsWith("-device")) Object.assign(entry, splitDeviceNumber(stats.rdev));
  return entry;
}

function splitDeviceNumber(device: bigint): Pick<Entry, "deviceMajor" | "deviceMinor"> {
  const [major, minor] =
    process.platform === "darwin"
      ? [(device >> 24n) & 0xffn, device & 0xffffffn]
      : [
          ((device >> 8n) & 0xfffn) | ((device >> 32n) & 0xfffff000n),
          (device & 0xffn) | ((device >> 12n) & 0xffffff00n),
        ];
  return { deviceMajor: Number(major), deviceMinor: Number(minor) };
}

/** From nanoseconds since 1970, cut to a multiple of `step`. */
export function timestampOf(time: bigint, step = 1): Timestamp | undefined {
  const fraction = ((time % NANOSECONDS) + NANOSECONDS) % NANOSECONDS;
  return fromUnixTime(Number((time - fraction) / NANOSECONDS), Number(fraction) - (Number(fraction) % step));
}
