import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import {
  type Entry,
  encodeText,
  type FormatWriter,
  type Refusal,
  type Sink,
  type WriteContext,
} from "@raft-archive/core";
import { NO_BYTES, tidyPath } from "@raft-archive/core/contract";
import { copyPaced, levelFor, toFileTime } from "@raft-archive/kit";
import { Keyring } from "./aes.ts";
import { attributesOf } from "./attributes.ts";
import type { Surroundings } from "./layout.ts";
import { encodeName } from "./names.ts";
import { encodeStartHeader } from "./start-header.ts";
import { type FolderWriter, readBack, type Settings, startFolder } from "./writing/folder.ts";
import { encodeHeader, encodeHeaderLocation, type WrittenFile, type WrittenFolder } from "./writing/header.ts";

const LATEST_TIME = 2n ** 63n - 1n;

/** Writes one solid block. The start header needs the place of the last, so all between them is spooled. */
export function write7z(sink: Sink, context: WriteContext): FormatWriter {
  const password = context.encryption?.password;
  const lock = password === undefined ? undefined : { keyring: new Keyring(context), password };
  const settings: Settings = { level: levelFor("7z", context), context, lock };
  /** All that were added, in the order of their contents, and of each name the last. */
  const added: WrittenFile[] = [];
  const latest = new Map<string, WrittenFile>();
  let spool = context.createSpool();
  let folder: FolderWriter | undefined;

  function timeOf(entry: Entry, field: "mtime" | "atime" | "birthtime"): bigint | undefined {
    const ticks = entry[field] && toFileTime(entry[field]);
    if (ticks === undefined || (ticks > 0n && ticks <= LATEST_TIME)) return ticks;
    context.lose(field);
    return undefined;
  }

  /** No part of a solid block can go unlisted, so the block is made again without the contents that were replaced. */
  async function repack(written: WrittenFolder, kept: ReadonlySet<WrittenFile>): Promise<WrittenFolder | undefined> {
    const old = spool;
    const contents = await readBack(written, old, settings);
    [spool, folder] = [context.createSpool(), undefined];
    for (const file of added) {
      for await (const chunk of contents.chunks(file.size)) {
        if (kept.has(file)) await append(chunk);
        await context.pace();
      }
    }
    await contents.close();
    old.release();
    return finishFolder();
  }

  async function append(chunk: Uint8Array): Promise<void> {
    folder ??= await startFolder(spool.sink, settings);
    await folder.write(chunk);
  }

  async function finishFolder(): Promise<WrittenFolder | undefined> {
    const written = await folder?.finish();
    folder = undefined;
    return written;
  }

  async function finishHeader(): Promise<Uint8Array> {
    if (added.length === 0 && !lock) return NO_BYTES;
    const kept = new Set(latest.values());
    let contents = await finishFolder();
    if (contents && added.some((file) => file.size > 0 && !kept.has(file))) contents = await repack(contents, kept);
    const header = encodeHeader(
      added.filter((file) => kept.has(file)),
      contents,
    );
    if (settings.level === 0 && !lock) return header;
    await append(header);
    return encodeHeaderLocation((await finishFolder()) as WrittenFolder, crc32(header));
  }

  for (const part of (context.surroundings as Surroundings | undefined)?.unkept ?? []) {
    context.warn("not-kept", `not kept: ${part}`);
  }

  return {
    takesUnknownSize: true,
    refuse,
    async add(entry, content) {
      // 7-Zip looks names up as they stand, so "./a" and "/a" would not be found.
      const path = tidyPath(entry.path);
      if (path === "") return;
      let size = 0;
      let crc = 0;
      for await (const chunk of entry.type === "symlink" ? [encodeText(entry.linkTarget ?? "")] : content) {
        if (chunk.length === 0) continue;
        size += chunk.length;
        crc = crc32(chunk, crc);
        await append(chunk);
      }
      const file = {
        name: encodeName(path),
        isDirectory: entry.type === "directory",
        size,
        crc,
        attributes: attributesOf(entry),
        mtime: timeOf(entry, "mtime"),
        atime: timeOf(entry, "atime"),
        birthtime: timeOf(entry, "birthtime"),
      };
      if (latest.get(path)?.isDirectory === false) {
        context.warn("duplicate-name", "this name came twice: only the later entry is kept", path);
      }
      added.push(file);
      latest.set(path, file);
    },
    async finish() {
      const header = await finishHeader();
      const packed = await spool.toSource();
      await sink.write(encodeStartHeader({ offset: packed.size, size: header.length, crc: crc32(header) }));
      await copyPaced(packed.chunks(), sink, context);
      await sink.write(header);
      spool.release();
    },
    abort: () => folder?.abort(),
  };
}

function refuse({ path, type, linkTarget }: Entry): Refusal | undefined {
  if (path.includes("\0")) return { reason: "the name holds a zero byte" };
  if (type !== "directory" && tidyPath(path) === "") return { reason: "the name is empty once it is made relative" };
  return type === "symlink" && !linkTarget ? { reason: "the link has no target" } : undefined;
}
