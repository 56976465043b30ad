import { type Entry, fromUnixTime, type ReadContext } from "@raft-archive/core";
import { fromDosTime, fromFileTime, typeOfMode } from "@raft-archive/kit";
import { Extension } from "./extensions.ts";
import { type Header, UNIX } from "./header.ts";
import { decoderFor, pathOf } from "./names.ts";

/** The method of an entry that has no content: a directory or a link. */
const NO_CONTENT = "lhd";

export async function entryOf(header: Header, context: ReadContext): Promise<Entry> {
  const { extensions } = header;
  const decode = await decoderFor(header, context);
  const textOf = (kind: number): string | undefined => {
    const bytes = extensions.bytes(kind);
    return bytes && decode(bytes).replace(/\0$/, "");
  };
  const mode = extensions.view(Extension.mode, 2)?.getUint16(0, true);
  const ownerIds = extensions.view(Extension.ownerIds, 4);
  const fixedAttributes = header.level === 0 && header.system !== UNIX ? header.dosAttributes : undefined;
  const optional: Partial<Entry> = {
    mode: mode === undefined ? undefined : mode & 0o7777,
    ...timesOf(header),
    gid: ownerIds?.getUint16(0, true),
    uid: ownerIds?.getUint16(2, true),
    gname: textOf(Extension.groupName),
    uname: textOf(Extension.userName),
    comment: textOf(Extension.comment) ?? textOf(Extension.amigaComment),
    dosAttributes: extensions.bytes(Extension.dosAttributes)?.[0] ?? fixedAttributes,
  };
  const stated = Object.entries(optional).filter(([, value]) => value !== undefined);
  return { ...identify(header, pathOf(header, decode, context), mode), ...Object.fromEntries(stated) };
}

function identify({ method, size }: Header, path: string, mode = 0): Entry {
  const bar = path.indexOf("|");
  if (typeOfMode(mode) === "symlink" && bar >= 0) {
    return { path: path.slice(0, bar), type: "symlink", linkTarget: path.slice(bar + 1) };
  }
  // The Amiga stores a directory as an empty file with no name of its own.
  const isDirectory = method === NO_CONTENT || (size === 0 && path.endsWith("/"));
  return isDirectory ? { path, type: "directory" } : { path, type: "file", size };
}

function timesOf({ level, time, extensions }: Header): Pick<Entry, "mtime" | "atime" | "birthtime"> {
  const windowsTimes = extensions.view(Extension.windowsTimes, 24);
  const [birthtime, windowsMtime, atime] = [0, 8, 16].map(
    (offset) => windowsTimes && fromFileTime(windowsTimes.getBigUint64(offset, true)),
  );
  const unixTime = extensions.view(Extension.unixTime, 4)?.getUint32(0, true) ?? (level >= 2 ? time : undefined);
  const dosMtime = time === 0 ? undefined : fromDosTime(time >>> 16, time & 0xffff);
  return { mtime: windowsMtime ?? (unixTime === undefined ? dosMtime : fromUnixTime(unixTime)), atime, birthtime };
}
