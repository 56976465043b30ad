import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import {
  type Entry,
  encodeText,
  type FormatWriter,
  type Refusal,
  type Sink,
  type Source,
  type WriteContext,
} from "@raft-archive/core";
import { NO_BYTES, tidyPath } from "@raft-archive/core/contract";
import { copyPaced, levelFor, toFileTime } from "@raft-archive/kit";
import { Keyring } from "./aes.ts";
import { attributesOf } from "./attributes.ts";
import { encodeName } from "./names.ts";
import type { Folder, Span } from "./reading/folders.ts";
import { encodeStartHeader } from "./start-header.ts";
import { type Coding, type FolderWriter, readBack, type Settings, startFolder } from "./writing/folder.ts";
import {
  type Block,
  codersOf,
  encodeHeader,
  encodeHeaderLocation,
  packedSpansOf,
  type WrittenFile,
  type WrittenFolder,
} from "./writing/header.ts";

const LATEST_TIME = 2n ** 63n - 1n;

/** How the 7z that is being edited was written. */
export interface Edit {
  coding?: Coding;
  hidesNames: boolean;
}

interface Writer7z extends FormatWriter {
  /** Copies a block out of `data`. `files` are all that it holds, in order, and may have empty ones among them. */
  keep(folder: Folder, data: Source, files: { entry: Entry; span?: Span }[]): Promise<void>;
}

/**
 * Writes one solid block, behind any that are copied. The start header needs the place of the last, so all between
 * them is spooled.
 */
export function write7z(sink: Sink, context: WriteContext, edit?: Edit): Writer7z {
  const password = context.encryption?.password;
  const lock = password === undefined ? undefined : { keyring: new Keyring(context), password };
  const settings: Settings = { level: levelFor("7z", context), ...edit?.coding, context, lock };
  const headerLock = edit?.hidesNames === false ? undefined : lock;
  /** All that were added, in the order of their contents, and of each name the last. */
  const added: WrittenFile[] = [];
  const latest = new Map<string, WrittenFile>();
  const copied = { blocks: [] as Block[], files: new Set<WrittenFile>(), spool: context.createSpool() };
  let spool = context.createSpool();
  let folder: FolderWriter | undefined;

  function timeOf(entry: Entry, field: "mtime" | "atime" | "birthtime"): bigint | undefined {
    const ticks = entry[field] && toFileTime(entry[field]);
    if (ticks === undefined || (ticks > 0n && ticks <= LATEST_TIME)) return ticks;
    context.lose(field);
    return undefined;
  }

  function fileOf(entry: Entry, size: number, crc: number): WrittenFile {
    return {
      // 7-Zip looks names up as they stand, so "./a" and "/a" would not be found.
      name: encodeName(tidyPath(entry.path)),
      isDirectory: entry.type === "directory",
      size,
      crc,
      attributes: attributesOf(entry),
      mtime: timeOf(entry, "mtime"),
      atime: timeOf(entry, "atime"),
      birthtime: timeOf(entry, "birthtime"),
    };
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
    if (added.length + copied.files.size === 0 && !headerLock) return NO_BYTES;
    const kept = new Set(latest.values());
    let contents = await finishFolder();
    if (contents && added.some((file) => file.size > 0 && !kept.has(file))) contents = await repack(contents, kept);
    const files = added.filter((file) => kept.has(file));
    const last = contents ? [{ coders: codersOf(contents), files: files.filter(({ size }) => size > 0) }] : [];
    const header = encodeHeader([...copied.files, ...files], [...copied.blocks, ...last]);
    if (settings.level === 0 && !headerLock) return header;
    folder = await startFolder(spool.sink, { ...settings, lock: headerLock });
    await append(header);
    const written = (await finishFolder()) as WrittenFolder;
    return encodeHeaderLocation({ ...written, offset: copied.spool.sink.position + written.offset }, crc32(header));
  }

  return {
    takesUnknownSize: true,
    refuse,
    async add(entry, content) {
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
      const file = fileOf(entry, size, crc);
      if (latest.get(path)?.isDirectory === false) {
        context.warn("duplicate-name", "this name came twice: only the later entry is kept", path);
      }
      added.push(file);
      latest.set(path, file);
    },
    async keep({ coders }, data, given) {
      for (const { offset, size } of packedSpansOf(coders)) {
        await copyPaced(data.slice(offset, size).lend(), copied.spool.sink, context);
      }
      const files = given.map(({ entry, span }) => fileOf(entry, span?.size ?? 0, span?.crc ?? 0));
      copied.blocks.push({ coders, files: files.filter(({ size }) => size > 0) });
      for (const file of files) copied.files.add(file);
      // Copies are listed first, so one that was added earlier under the same name would win.
      for (const { entry } of given) latest.delete(tidyPath(entry.path));
    },
    async finish() {
      const header = await finishHeader();
      const parts = [await copied.spool.toSource(), await spool.toSource()];
      const offset = parts[0].size + parts[1].size;
      await sink.write(encodeStartHeader({ offset, size: header.length, crc: crc32(header) }));
      for (const packed of parts) await copyPaced(packed.lend(), sink, context);
      await sink.write(header);
      spool.release();
      copied.spool.release();
    },
    abort: () => folder?.abort(),
  };
}

function refuse({ path, type, linkTarget }: Entry): Refusal | undefined {
  if (path.includes("\0")) return { reason: "the name holds a zero byte" };
  if (type !== "directory" && tidyPath(path) === "") return { reason: "the name is empty once it is made relative" };
  return type === "symlink" && !linkTarget ? { reason: "the link has no target" } : undefined;
}
