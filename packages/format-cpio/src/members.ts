import { type Chunks, type Entry, encodeText, type Refusal, type Sink, type WriteContext } from "@raft-archive/core";
import type { Steps } from "@raft-archive/core/contract";
import { fitMtime, fitOwnerIds, paddingFor, unixModeOf } from "@raft-archive/kit";
import { encodeHeader, type Header, type Layout, largest, TRAILER_NAME } from "./header.ts";

/** Why an entry's values do not fit a layout, if they do not. */
export function refusalOf(entry: Entry, layout: Layout): Refusal | undefined {
  const { path, size = 0, deviceMajor = 0, deviceMinor = 0 } = entry;
  if (path === "" || path.includes("\0")) return { reason: "the name is empty or contains a NUL byte" };
  if (entry.linkTarget?.includes("\0")) return { reason: "the link's target contains a NUL byte" };
  if (size > largest(layout, "size")) {
    return { reason: `it is larger than ${largest(layout, "size")} bytes`, hint: "Use tar." };
  }
  const [mostMajor, mostMinor] =
    largest(layout, "special") > 0
      ? [largest(layout, "special") >> 8, 0xff]
      : [largest(layout, "major"), largest(layout, "minor")];
  if (deviceMajor > mostMajor || deviceMinor > mostMinor) return { reason: "the device's number is too large" };
  return undefined;
}

/** The numbers that tell the `serial`th file from every other. */
export function identityOf(serial: number, layout: Layout): Pick<Header, "disk" | "inode"> {
  const mostInode = largest(layout, "inode");
  return { disk: Math.floor(serial / mostInode), inode: (serial % mostInode) + 1 };
}

/** The header of an entry that `refusalOf` accepts. `serial` tells it from every other file. */
export function headerOf(entry: Entry, serial: number, layout: Layout, context: WriteContext): Partial<Header> {
  const { deviceMajor: major = 0, deviceMinor: minor = 0 } = entry;
  const { uid, gid } = fitOwnerIds(entry, largest(layout, "uid"), context);
  const { disk, inode } = identityOf(serial, layout);
  return {
    disk,
    inode,
    mode: unixModeOf(entry),
    uid,
    gid,
    linkCount: entry.type === "directory" ? 2 : 1,
    mtime: fitMtime(entry, largest(layout, "mtime"), context),
    size: entry.size ?? 0,
    special: major * 256 + minor,
    major,
    minor,
  };
}

export function* writeMember(
  sink: Sink,
  layout: Layout,
  path: string,
  header: Partial<Header>,
  content: Chunks,
): Steps {
  yield* writeHead(sink, layout, path === TRAILER_NAME ? `./${path}` : path, header);
  yield sink.writeAll(content);
  yield sink.writeZeros(paddingFor(header.size ?? 0, layout.alignment));
}

export function writeTrailer(sink: Sink, layout: Layout): Steps {
  return writeHead(sink, layout, TRAILER_NAME, { linkCount: 1 });
}

function* writeHead(sink: Sink, layout: Layout, path: string, header: Partial<Header>): Steps {
  const name = encodeText(path);
  const nameSize = name.length + 1;
  yield sink.write(encodeHeader(layout, { ...header, nameSize }));
  yield sink.write(name);
  yield sink.writeZeros(1 + paddingFor(layout.length + nameSize, layout.alignment));
}
