// A file that takes the place of another gets its access rules, and never wider ones.
import fs from "node:fs";
import { hasRawBytes } from "@raft-archive/core/internal";
import { loadXattrs, type Xattrs } from "../system/xattrs.ts";

const [SET_USER, SET_GROUP, GROUP_BITS, OTHER_BITS] = [0o4000, 0o2000, 0o070, 0o007];
const ACL = "system.posix_acl_access";
/** These vouch for the old content. */
const BOUND_TO_CONTENT = ["security.capability", "security.ima", "security.evm"];

/**
 * Gives the file at `to` the extended attributes and the ACL of the one at `from`, or throws.
 * False means that it cannot even tell whether there are any.
 */
export type CopyAttributes = (from: string, to: string) => boolean;

export interface Succession {
  old: fs.BigIntStats;
  from: string;
  to: string;
  /** The open file at `to`. */
  fd: number;
}

/** Node has no calls for these. Without the package for them, Linux has GNU's cp, and other systems have no way. */
export async function loadAttributeCopier(): Promise<CopyAttributes | undefined> {
  const xattrs = await loadXattrs().catch(() => undefined);
  if (xattrs) return (from, to) => copyThrough(xattrs, from, to);
  if (process.platform !== "linux") return undefined;
  const { execFileSync } = await import("node:child_process");
  return (from, to) => {
    if (hasRawBytes(from + to)) return false;
    // The mode includes the ACL. Asked for as part of "all", attributes are no error on a disk that has none.
    const flags = ["--attributes-only", "--preserve=all", "--no-preserve=timestamps,links,ownership"];
    try {
      execFileSync("cp", [...flags, "--", from, to], { stdio: "ignore" });
      return true;
    } catch {
      return false;
    }
  };
}

function copyThrough(xattrs: Xattrs, from: string, to: string): boolean {
  if (hasRawBytes(from + to)) return false;
  const wanted = xattrs.read(from) ?? new Map<string, Uint8Array>();
  for (const name of BOUND_TO_CONTENT) wanted.delete(name);
  const present = xattrs.read(to);
  // A directory's default ACL has given the new file one.
  if (present?.has(ACL) && !wanted.has(ACL)) xattrs.remove(to, ACL);
  const missing = [...wanted].filter(
    ([name, value]) => Buffer.compare(present?.get(name) ?? Buffer.of(0), value) !== 0 || !present?.has(name),
  );
  // The ACL goes last, as it may take away the right to set the others.
  xattrs.write(to, new Map(missing.sort(([a], [b]) => Number(a === ACL) - Number(b === ACL))));
  return true;
}

/** Returns what could not be kept, in words. */
export function inherit({ old, from, to, fd }: Succession, copyAttributes?: CopyAttributes): string[] {
  const lost: string[] = [];
  let mode = Number(old.mode) & 0o7777;
  // With an ACL these bits are only a ceiling, and under another group they are meant for other people.
  const shutOutGroup = (): string => {
    const before = mode;
    mode = withGroupAsOthers(mode);
    return mode === before ? "" : ", so its group has no more access than others";
  };
  quietly(() => fs.fchownSync(fd, -1, Number(old.gid)));
  const hasGroup = quietly(() => fs.fstatSync(fd).gid === Number(old.gid)) ?? true;
  try {
    const narrowed = copyAttributes?.(from, to) === false && shutOutGroup();
    if (narrowed) lost.push(`any ACL (that takes GNU cp or the package @napi-rs/xattr)${narrowed}`);
  } catch (error) {
    lost.push(`its ACL or extended attributes (${(error as Error).message})${shutOutGroup()}`);
  }
  if (!hasGroup) {
    mode &= ~SET_GROUP;
    lost.push(`its group${shutOutGroup()}`);
  }
  quietly(() => fs.fchmodSync(fd, mode & ~SET_USER));
  // Only root may give a file away, and that clears the set-id bits.
  const hasOwner = quietly(() => fs.fchownSync(fd, Number(old.uid), -1) ?? true);
  if (mode & (SET_USER | SET_GROUP)) quietly(() => fs.fchmodSync(fd, hasOwner ? mode : mode & ~SET_USER));
  if (!hasOwner && mode & SET_USER) lost.push("its set-user-id bit");
  return lost;
}

/**
 * Gives a compressed file the permissions of the one that it holds, which were meant for the group `gid`.
 * With `narrowOnly`, nobody gains any.
 */
export function adopt(fd: number, mode: number, gid: number | undefined, narrowOnly: boolean): void {
  quietly(() => {
    const now = fs.fstatSync(fd);
    const wanted = (gid ?? now.gid) === now.gid ? mode : withGroupAsOthers(mode);
    fs.fchmodSync(fd, narrowOnly ? now.mode & (wanted | 0o7000) : wanted & 0o777);
  });
}

const withGroupAsOthers = (mode: number): number => mode & (~GROUP_BITS | ((mode & OTHER_BITS) << 3));

/** Some disks have no owners or modes. The file was made private, and then stays so. */
function quietly<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}
