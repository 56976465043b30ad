// The pax keys that have a meaning here. Any other travels in `entry.extra`.

const NAME_KEYS = { path: "path", linkTarget: "linkpath", uname: "uname", gname: "gname" } as const;

export const COUNT_KEYS = {
  uid: "uid",
  gid: "gid",
  deviceMajor: "SCHILY.devmajor",
  deviceMinor: "SCHILY.devminor",
  linkCount: "SCHILY.nlink",
} as const;

export const TIME_KEYS = {
  mtime: "mtime",
  atime: "atime",
  ctime: "ctime",
  birthtime: "LIBARCHIVE.creationtime",
} as const;

export const ACL_KEYS = { access: "SCHILY.acl.access", default: "SCHILY.acl.default", nfs4: "SCHILY.acl.ace" } as const;

/** Followed by the name, with "%" and "=" escaped. The value is raw. */
export const SCHILY_XATTR = "SCHILY.xattr.";
/** Followed by the name, percent-encoded. The value is base64. */
export const LIBARCHIVE_XATTR = "LIBARCHIVE.xattr.";
export const SELINUX_LABEL = "RHT.security.selinux";

const KNOWN_KEYS: ReadonlySet<string> = new Set([
  ...[NAME_KEYS, COUNT_KEYS, TIME_KEYS, ACL_KEYS].flatMap((keys) => Object.values(keys)),
  ...["size", "comment", "hdrcharset", SELINUX_LABEL, "SUN.holesdata", "SUN.devmajor", "SUN.devminor"],
  // These describe the disk or the dump that an entry came from, and would be false in any other archive.
  ...["SCHILY.dev", "SCHILY.ino", "SCHILY.realsize", "SCHILY.offset", "SCHILY.dir", "GNU.dumpdir"],
  ...["SCHILY.release", "SCHILY.archtype", "SCHILY.filetype", "SCHILY.tarfiletype"],
]);

const KNOWN_FAMILIES = [SCHILY_XATTR, LIBARCHIVE_XATTR, "GNU.sparse.", "GNU.volume.", "SCHILY.volhdr."];

export function isKnownKey(key: string): boolean {
  return KNOWN_KEYS.has(key) || KNOWN_FAMILIES.some((prefix) => key.startsWith(prefix));
}
