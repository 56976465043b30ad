import type fs from "node:fs";
import type { ArchiveError } from "@raft-archive/core";
import type { SelectionOptions } from "@raft-archive/core/internal";

/** How files on disk become entries. */
export interface WalkOptions {
  /** The directory that paths are taken from, and that their names in the archive are relative to. */
  cwd?: string;
  /** Stores what symbolic links point to instead of the links. */
  followLinks?: boolean;
  /** Leaves out the names of users and groups. */
  numericOwner?: boolean;
  /** Looks for holes in files that take less room than their size. */
  sparse?: boolean;
  /** Names of files such as ".gitignore". They are honoured as git would, at every depth and up to the repository's root. */
  ignoreFiles?: string | readonly string[];
  /** Stores extended attributes. That takes the package `@napi-rs/xattr`. */
  xattrs?: boolean;
}

/** With what the calls and the other tools' command lines need of a walker. */
export interface WalkerOptions extends WalkOptions, SelectionOptions {
  /** False takes a directory without what it holds. */
  recurse?: boolean;
  /** False stores every name of a file as a file of its own. */
  hardLinks?: boolean;
  /** Takes a directory on another file system than its operand's without what it holds. */
  oneFileSystem?: boolean;
  /** Within each directory. By default it is that of the names' bytes. */
  order?: "name" | "inode";
  /** Cuts times to this many nanoseconds. */
  timeStep?: number;
  /** Keeps names as they were typed, "./" included, as tar does. */
  keepSpelling?: boolean;
  /** With `keepSpelling`, also keeps a leading "/" and "..". */
  absoluteNames?: boolean;
  /** False reads no ignore file above `cwd`, or above an operand that lies outside it. */
  ignoresAbove?: boolean;
  /** The identity of the archive that is being written, which is left out. */
  outputId?: string;
  /** True leaves an entry out, and all below it. */
  prune?: (name: string, stats: fs.BigIntStats, location: string) => boolean;
  /** False leaves an entry out but still looks below it. Asked before the file is opened. */
  wants?: (name: string, stats: fs.BigIntStats) => boolean;
  onLinkCopied?: () => void;
  /** Receives what goes wrong with one file, and throws it if the walk must end. */
  onError: (error: ArchiveError) => void;
}
