import { ENTRY_FLAGS, READ_FLAGS, WRITE_FLAGS } from "../../command-line/flags.ts";
import type { Tool, ToolFlags } from "../shared/command-line.ts";
import { FORMAT_NAMES, filterFlags } from "../shared/packing.ts";

const MODES: ToolFlags = {
  create: { short: "c", help: "Create an archive" },
  extract: { short: "x", also: ["get"], help: "Extract, replacing files that exist" },
  list: { short: "t", help: "List the entries" },
  append: { short: "r", help: "Add to an uncompressed archive" },
  update: { short: "u", help: "Add only what is newer than its entry in the archive" },
  concatenate: { short: "A", also: ["catenate"], help: "Add the entries of other archives to an uncompressed one" },
  delete: { help: "Remove entries from the archive" },
  compare: { short: "d", also: ["diff"], help: "Name the entries that differ from the files on disk" },
};

const ARCHIVE: ToolFlags = {
  file: { short: "f", value: "ARCHIVE", help: "The archive; by default standard input or output" },
  format: { short: "H", value: "NAME", open: true, choices: FORMAT_NAMES, help: "Format to write instead of tar" },
  posix: { help: "Write the pax format" },
  "old-archive": { also: ["portability"], help: "Write the v7 format" },
  o: { short: "o", help: "With -x, --no-same-owner; otherwise --format ustar" },
  "pax-option": { value: "LIST", help: "Leave out pax records: delete=atime, delete=ctime, delete=mtime" },
  "auto-compress": { short: "a", help: "Choose format and compression by the archive's name" },
  "no-auto-compress": { help: "Undo -a" },
  ...filterFlags("cxtd"),
  "use-compress-program": {
    short: "I",
    value: "COMMAND",
    modes: "cxtd",
    open: true,
    choices: ["bzip2", "gzip", "lz4", "pigz", "xz", "zstd", "zstdmt"],
    help: "Compress as this program would, such as 'zstd -19'; it is never run",
  },
  level: { ...WRITE_FLAGS.level, modes: "c" },
  options: { value: "LIST", help: "bsdtar's compression-level=N, threads=N and zip:encryption=aes256" },
  "block-size": { short: "b", value: "N", also: ["blocking-factor"], help: "Write N × 512 bytes at a time" },
  "record-size": { value: "SIZE", help: "Write this many bytes at a time" },
  "allow-loss": { ...ENTRY_FLAGS["allow-loss"], modes: "cruA" },
  metadata: { ...ENTRY_FLAGS.metadata, modes: "cruA" },
  ...READ_FLAGS,
  "ignore-zeros": { ...READ_FLAGS["ignore-zeros"], short: "i" },
  password: { ...READ_FLAGS.password, also: ["passphrase"] },
};

const SELECTION: ToolFlags = {
  directory: { short: "C", value: "DIR", also: ["cd"], help: "Extract into DIR, or take the later paths from it" },
  "files-from": { short: "T", value: "FILE", help: "Take paths or patterns from FILE, one a line" },
  "exclude-from": { short: "X", value: "FILE", help: "Take patterns to exclude from FILE" },
  null: { help: "End the names in those files with NUL bytes" },
  "no-null": { help: "Undo --null" },
  "verbatim-files-from": { help: 'Take a listed "-C" for a name' },
  "add-file": { value: "PATH", help: "Take PATH, even if it starts with a dash" },
  include: { value: "PATTERN", help: "Take only what matches" },
  exclude: { value: "PATTERN", help: "Leave out what matches, at any depth" },
  "exclude-vcs": { help: "Leave out .git, .gitignore and their like in other systems" },
  "exclude-backups": { help: "Leave out *~, .#* and #*#" },
  "exclude-vcs-ignores": { help: "Honour .gitignore, .hgignore, .bzrignore and .cvsignore, by git's rules" },
  "exclude-ignore-recursive": { value: "NAME", help: "Honour files of this name, by git's rules" },
  "exclude-ignore": { value: "NAME", help: "Leave out what a file of this name lists, in its own directory" },
  "exclude-tag": { value: "NAME", help: "Of a directory that has this file, store only the file" },
  "exclude-tag-under": { value: "NAME", help: "Store such a directory empty" },
  "exclude-tag-all": { value: "NAME", help: "Leave out such a directory" },
  "exclude-caches": { help: "--exclude-tag for a valid CACHEDIR.TAG" },
  "exclude-caches-under": { help: "--exclude-tag-under for a valid CACHEDIR.TAG" },
  "exclude-caches-all": { help: "--exclude-tag-all for a valid CACHEDIR.TAG" },
  wildcards: { help: "Read *, ? and [ ] in the later patterns, which is the default" },
  "no-wildcards": { help: "Take the later patterns as plain names" },
  anchored: { help: "Match the later patterns from the root" },
  "no-anchored": { help: "Match the later patterns at any depth" },
  "ignore-case": { help: "Match the later patterns in either case" },
  "no-ignore-case": { help: "Undo --ignore-case" },
  "no-wildcards-match-slash": { help: 'Let no wildcard in the later patterns match "/"' },
  "wildcards-match-slash": { help: "Undo --no-wildcards-match-slash" },
  "no-recursion": { short: "n", also: ["norecurse"], help: "Take a directory without its contents" },
  recursion: { help: "Undo --no-recursion for the later paths" },
  occurrence: { value: "N", optional: true, help: "Take only the first, or the Nth, match of each pattern" },
  "fast-read": { short: "q", help: "Take only the first match of each pattern" },
  newer: { short: "N", value: "DATE", also: ["after-date"], help: "Take files whose content or status changed since" },
  "newer-mtime": { value: "DATE", help: "Take files whose content changed since" },
};

const NAMES: ToolFlags = {
  "strip-components": { value: "N", help: "Remove N leading parts from each path" },
  transform: { value: "EXPRESSION", also: ["xform"], help: "Rename with sed's s/old/new/" },
  s: { short: "s", value: "EXPRESSION", help: "Rename with bsdtar's /old/new/" },
  "one-top-level": { value: "DIR", optional: true, help: "Extract all under DIR, or under the archive's name" },
  "absolute-names": {
    short: "P",
    also: ["absolute-paths"],
    help: 'Store a leading "/" or "../"; extraction still stays in its destination',
  },
};

const STORING: ToolFlags = {
  owner: { value: "NAME[:ID]", help: "Store this user" },
  group: { value: "NAME[:ID]", help: "Store this group" },
  uid: { value: "ID", help: "Store or restore this user id" },
  gid: { value: "ID", help: "Store or restore this group id" },
  uname: { value: "NAME", help: "Store or restore this user name" },
  gname: { value: "NAME", help: "Store or restore this group name" },
  "numeric-owner": { help: "Use the ids of owners and not their names" },
  mode: { value: "CHANGES", help: "Change the stored modes, as chmod does" },
  mtime: { value: "DATE", help: 'Store this time: a date, @SECONDS, or a file that starts with "." or "/"' },
  "clamp-mtime": { help: "Apply --mtime only to what is newer" },
  sort: { value: "ORDER", choices: ["name", "inode", "none"], help: "The order in a directory; by default by name" },
  dereference: {
    short: "h",
    also: ["L"],
    help: "Store what symbolic links point to; with -x, keep directories' links",
  },
  "hard-dereference": { help: "Store each hard link as a file of its own" },
  "one-file-system": { help: "Do not enter other file systems" },
  sparse: { short: "S", help: "With -x, make holes of zeros; with -c, store holes as holes, which is the default" },
  "sparse-version": {
    value: "1.0",
    choices: ["1.0"],
    help: "The way in which holes are stored, which is the only one",
  },
  "no-read-sparse": { help: "Store holes as zeros" },
  xattrs: { help: "Store or restore extended attributes; needs the package @napi-rs/xattr" },
  "xattrs-include": { value: "PATTERN", help: "Like --xattrs, for the names that match" },
  "xattrs-exclude": { value: "PATTERN", help: "Like --xattrs, but for the names that match" },
  selinux: { help: "Like --xattrs, for SELinux contexts" },
  acls: { help: "Like --xattrs, for access control lists; Linux only" },
  "no-xattrs": { help: "Leave out extended attributes" },
  "no-acls": { help: "Leave out access control lists" },
  "no-selinux": { help: "Leave out SELinux contexts" },
  "ignore-failed-read": { help: "Only warn of a file that cannot be read" },
  "remove-files": { help: "Remove what was stored, once the archive is complete" },
  verify: { short: "W", modes: "c", help: "Read the new archive back, and compare it with the files" },
};

const EXTRACTING: ToolFlags = {
  "to-stdout": { short: "O", help: "Extract contents to standard output" },
  "preserve-permissions": { short: "p", also: ["same-permissions"], help: "Ignore the umask, as root does" },
  "no-same-permissions": { help: "Apply the umask, even as root" },
  "same-owner": { help: "Restore owners, as root does" },
  "no-same-owner": { help: "Do not restore owners, even as root" },
  "modification-time": { short: "m", also: ["touch"], help: "Do not restore times" },
  overwrite: { also: ["U", "unlink-first", "unlink"], help: "Replace files that exist, which is the default" },
  "keep-old-files": { short: "k", help: "Leave files that exist as they are" },
  "skip-old-files": { help: "Like -k, and never an error" },
  "keep-newer-files": { help: "Leave files that are no older than their entries" },
  "no-overwrite-dir": { help: "Leave the modes, owners and times of directories that exist" },
  "overwrite-dir": { help: "Undo --no-overwrite-dir" },
  "keep-directory-symlink": { help: "Extract through links to directories inside the destination" },
};

const MESSAGES: ToolFlags = {
  verbose: { short: "v", help: "Name each entry; with -t, or twice, give details" },
  "show-transformed-names": { also: ["show-stored-names"], help: "List names as they are after renaming" },
  "full-time": { help: "Give details in GNU tar's columns, with seconds" },
  utc: { help: "Give details in GNU tar's columns, in UTC" },
  "index-file": { value: "FILE", help: "Write the listing, or what -v says, to FILE" },
  totals: { help: "End with the size of the archive" },
  checkpoint: { value: "[.]N", optional: true, help: "Print a line, or a dot, about every N × 10 KiB" },
  "checkpoint-action": {
    value: "ACTION",
    open: true,
    choices: ["dot", "echo"],
    help: "Print dots or lines; also echo=TEXT",
  },
  help: { also: ["?", "usage"], help: "Show this help" },
  warning: {
    value: "KEYWORD",
    open: true,
    choices: ["none", "no-file-changed"],
    help: "Turn a kind of warning on or off",
  },
};

/** What these ask for is how it always is. */
const USUAL: ToolFlags = {
  "force-local": { help: "A colon in the archive's name means nothing" },
  "read-full-records": { short: "B", also: ["read-full-blocks"], help: "A pipe may deliver blocks of any size" },
  "delay-directory-restore": { help: "Directories get their modes and times last" },
  "same-order": { also: ["preserve-order"], help: "Patterns may come in the archive's order, or any other" },
  "safe-writes": { help: "A file appears whole or not at all" },
  "no-fflags": { help: "File flags are neither stored nor restored" },
  "no-mac-metadata": { also: ["disable-copyfile"], help: "No ._ files are made up or applied" },
  "no-unquote": { help: "A path that exists is taken as it stands" },
};

const refusing = (reason: string, names: string): Record<string, string> =>
  Object.fromEntries(names.split(" ").map((name) => [name, reason]));

export const TAR: Tool = {
  name: "tar",
  summary: "Create, list and extract archives of any format, with tar's command line",
  usage: [
    "-c [-f ARCHIVE] [OPTION...] [-C DIR] PATH|@ARCHIVE...",
    "-r|-u|-A -f ARCHIVE [OPTION...] [-C DIR] PATH|@ARCHIVE...",
    "-t|-x|-d|--delete [-f ARCHIVE] [OPTION...] [PATTERN...]",
  ],
  examples: ["tar -czf site.tar.gz -C public .", "tar -xf site.zip -C public", "tar -tvf backup.7z"],
  common: ["create", "extract", "list", "file", "directory", "verbose", "exclude", "strip-components"],
  flags: { ...MODES, ...ARCHIVE, ...SELECTION, ...NAMES, ...STORING, ...EXTRACTING, ...MESSAGES, ...USUAL },
  preferred:
    `allow-loss append auto-compress block-size blocking-factor bunzip2 bzip2 cd compress create crlf dereference
    directory encoding exclude exclude-from extract file files-from format get gunzip gzip help ignore-zeros include
    keep-old-files level list metadata modification-time no-recursion no-same-owner no-same-permissions
    norecurse null numeric-owner passphrase password password-file preserve-permissions read-as same-owner
    same-permissions skip-old-files stream strip-components to-stdout touch uncompress update verbose version`.split(
      /\s+/,
    ),
  refused: {
    ...refusing("there are no incremental archives", "g G listed-incremental incremental"),
    ...refusing("there is no writing in volumes; pipe the archive to split", "M multi-volume tape-length"),
    ...refusing("no program is run; use -O and a pipe", "to-command"),
    ...refusing("Node cannot read a file and leave its times exact", "atime-preserve"),
    ...refusing("extraction removes no directory that has contents", "recursive-unlink"),
    ...refusing("volume labels are not written", "V label"),
  },
  notes: `Flags may be bundled, with or without the dash: "raft tar czf site.tgz public".
@ARCHIVE adds the entries of another archive. On reading, content decides the format and compression.
Listings, -v and the exit status are bsdtar's, or GNU tar's with RAFT_TAR_STYLE=gnu.`,
};
