// The flags for extended attributes, and for the ACLs and SELinux contexts that Linux keeps among them.
import { compileGlob } from "@raft-archive/core/internal";
import { loadOwners } from "@raft-archive/disk/internal";
import { usageError } from "../../command-line/arguments.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { chain, type Step } from "./steps.ts";
import { ACL_ATTRIBUTES, withAclAsAttributes, withAclAsText } from "./values/acls.ts";

const XATTR_FLAGS = ["xattrs", "xattrs-include", "xattrs-exclude", "no-xattrs"];

/** The attributes that have a flag of their own. */
const OWN_FLAGS: ReadonlyMap<string, string> = new Map([
  ["security.selinux", "selinux"],
  [ACL_ATTRIBUTES.access, "acls"],
  [ACL_ATTRIBUTES.default, "acls"],
]);

/** Whether any extended attributes are to be read from the disk, or set on it. */
export function wantsXattrs(line: CommandLine): boolean {
  return (line.lastOf(...XATTR_FLAGS) ?? "no-xattrs") !== "no-xattrs" || line.isOn("selinux") || line.isOn("acls");
}

export function attributes(line: CommandLine, isAdding: boolean): Step | undefined {
  if (!line.lastOf(...XATTR_FLAGS, "selinux", "no-selinux", "acls", "no-acls")) return undefined;
  if (line.isOn("acls") && process.platform !== "linux") throw usageError("--acls works only on Linux");
  const keeps = keptNames(line);
  const dropsAcl = line.has("no-acls") && !line.isOn("acls");
  const owners = line.has("numeric-owner") ? undefined : loadOwners();
  return chain(
    (entry) => {
      const xattrs = new Map([...(entry.xattrs ?? [])].filter(([name]) => keeps(name)));
      return { ...entry, xattrs: xattrs.size > 0 ? xattrs : undefined, acl: dropsAcl ? undefined : entry.acl };
    },
    line.isOn("acls") && ((entry) => (isAdding ? withAclAsText : withAclAsAttributes)(entry, owners)),
  );
}

function keptNames(line: CommandLine): (name: string) => boolean {
  const [includes, excludes] = ["xattrs-include", "xattrs-exclude"].map((flag) =>
    line.list(flag)?.map((one) => compileGlob(one)),
  );
  const last = line.lastOf(...XATTR_FLAGS);
  const keepsOthers = last ? last !== "no-xattrs" : !wantsXattrs(line);
  return (name) => {
    const flag = OWN_FLAGS.get(name);
    if (flag && (line.has(flag) || line.has(`no-${flag}`))) return line.isOn(flag);
    const fits = (test: (name: string) => boolean): boolean => test(name);
    return keepsOthers && (includes?.some(fits) ?? true) && !excludes?.some(fits);
  };
}
