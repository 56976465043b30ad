import {
  type Entry,
  type EntryType,
  encodeText,
  type FormatWriter,
  type Refusal,
  type Sink,
  type WriteContext,
} from "@raft-archive/core";
import { parentOf, tidyPath } from "@raft-archive/core/contract";
import { permissionsOf } from "@raft-archive/kit";
import { quote, writeContent } from "./quoting.ts";
import { EPILOGUE, PROLOGUE } from "./runtime.ts";

const SET_ID_BITS = 0o6000;
const OWNER_ALL = 0o700;
// What `touch -t` takes everywhere.
const LATEST_TIME = Date.UTC(9999, 11, 31, 23, 59, 59);

export async function writeShar(sink: Sink, context: WriteContext): Promise<FormatWriter> {
  /** What the script will have made so far. */
  const made = new Map<string, EntryType>([["", "directory"]]);
  const directories = new Map<string, string[]>();
  const call = (...words: string[]) => sink.write(encodeText(`${words.join(" ")}\n`));

  await sink.write(encodeText(PROLOGUE));
  return {
    takesUnknownSize: true,
    refuse: (entry) => refusalOf(entry, made),

    async add(entry, content) {
      const { type, linkTarget = "" } = entry;
      const path = tidyPath(entry.path);
      // The directory that the script runs in is the user's, and a link to itself is already there.
      if (path === "" || (type === "hardlink" && tidyPath(linkTarget) === path)) return;
      if (entry.path.startsWith("/")) context.lose("name");
      const name = quote(path);
      const { mode, time } = attributesOf(entry, context);
      if (made.has(path) && made.get(path) !== "directory") await call("remove", name);
      for (let above = parentOf(path); !made.has(above); above = parentOf(above)) made.set(above, "directory");
      made.set(path, type);

      if (type === "file") {
        await call("begin_file", name, octal(mode));
        await writeContent(sink, content);
        await call("end_file", time);
      } else if (type === "directory") {
        await call("make_directory", name, octal(mode | OWNER_ALL));
        directories.set(path, [name, octal(mode), time]);
      } else if (type === "fifo") {
        await call("make_fifo", name);
        await call("set_attributes", name, octal(mode), time);
      } else if (type === "symlink") await call("make_symlink", name, quote(linkTarget));
      else await call("make_hardlink", name, quote(tidyPath(linkTarget)));
    },

    /** Directories come last and deepest first, since adding to one changes its time and its mode may forbid it. */
    async finish() {
      for (const path of [...directories.keys()].sort().reverse()) {
        await call("set_attributes", ...(directories.get(path) ?? []));
      }
      await sink.write(encodeText(EPILOGUE));
    },
  };
}

function refusalOf({ path: given, type, linkTarget = "" }: Entry, made: Map<string, EntryType>): Refusal | undefined {
  const path = tidyPath(given);
  if (path.split("/").includes("..")) return { reason: 'a name with ".." could lead out of the directory' };
  if (path.includes("\0")) return { reason: "the name contains a NUL byte" };
  if (type !== "directory" && made.get(path) === "directory") return { reason: "a directory has that name" };
  let above = parentOf(path);
  while (!made.has(above)) above = parentOf(above);
  if (made.get(above) !== "directory") return { reason: `"${above}" is not a directory` };
  if (type === "symlink" && (linkTarget === "" || linkTarget.includes("\0"))) {
    return { reason: "the link's target is empty or contains a NUL byte" };
  }
  const target = made.get(tidyPath(linkTarget));
  if (type === "hardlink" && (!target || target === "directory" || target === "symlink")) {
    return { reason: `"${linkTarget}" is no earlier file` };
  }
  return undefined;
}

/** Set-id bits are dropped, since the files belong to whoever runs the script. POSIX cannot set a link's attributes. */
function attributesOf(entry: Entry, context: WriteContext): { mode: number; time: string } {
  const isLink = entry.type === "symlink";
  const mode = permissionsOf(entry);
  if (isLink ? mode !== 0o777 : mode & SET_ID_BITS) context.lose("mode");
  const wanted = (entry.mtime ?? context.defaultTime).getTime();
  const time = Math.min(Math.max(wanted, 0), LATEST_TIME);
  if (entry.mtime && (isLink || time !== wanted)) context.lose("mtime");
  const digits = new Date(time).toISOString().replace(/\D/g, "");
  return { mode: mode & ~SET_ID_BITS, time: `${digits.slice(0, 12)}.${digits.slice(12, 14)}` };
}

function octal(mode: number): string {
  return mode.toString(8).padStart(3, "0");
}
