import type { Chunks, Entry, ReadContext, Source } from "@raft-archive/core";
import type { EditContext, Editor } from "@raft-archive/core/contract";
import { read7z } from "../reader.ts";
import type { FileRecord } from "../reading/files.ts";
import type { Folder } from "../reading/folders.ts";
import { type Edit, write7z } from "../writer.ts";
import { codingLike, unkeptOf } from "./coding.ts";

/** The details of an original. Its content can be read later too, while the archive is open. */
export interface OldFile {
  content: FileRecord["content"];
  read(): Chunks;
}

/** A block is copied, whatever its method, if none of its files changes. Otherwise they are packed again. */
export function createEditor({ options }: EditContext): Editor<OldFile> {
  const edit: Edit = { hidesNames: true };
  const isCopying = options.level === undefined && options.encrypt === undefined;
  /** The files of the current block so far, with the empty ones among them. */
  const waiting: { entry: Entry; old: OldFile }[] = [];
  let waitingContents = 0;
  let current: Folder | undefined;
  let data: Source;
  let tell: ReadContext["tellManner"];
  let writer: ReturnType<typeof write7z> | undefined;

  function noteRepacked(old: OldFile | undefined): void {
    if (old?.content && isCopying) for (const unkept of unkeptOf(old.content.folder)) tell?.({ unkept });
  }

  async function repackWaiting(): Promise<void> {
    waitingContents = 0;
    for (const { entry, old } of waiting.splice(0)) {
      noteRepacked(old);
      await writer?.add(entry, old.read());
    }
  }

  async function copy(entry: Entry, old: OldFile): Promise<void> {
    const { folder, span } = old.content ?? {};
    if (folder && folder !== current) await repackWaiting();
    current = folder ?? current;
    const isInTurn =
      folder && span && span === folder.contents[waitingContents] && span.size > 0 && span.crc !== undefined;
    waiting.push({ entry, old });
    if (isInTurn) waitingContents++;
    else if (folder || waitingContents === 0) return repackWaiting();
    if (!folder || waitingContents < folder.contents.length) return;
    waitingContents = 0;
    const files = waiting.splice(0).map((one) => ({ entry: one.entry, span: one.old.content?.span }));
    await writer?.keep(folder, data, files);
  }

  return {
    read(input, context) {
      tell = context.tellManner;
      return read7z(input, context, {
        survey(packed, folders, hidesNames) {
          data = packed;
          if (options.level === undefined) edit.coding = codingLike(folders);
          if (options.encrypt === undefined) edit.hidesNames = hidesNames;
        },
        finish: repackWaiting,
      });
    },
    write(sink, context) {
      const plain = write7z(sink, context, edit);
      writer = plain;
      return {
        ...plain,
        // A link's target is its content, which must be known in case the block is packed again.
        canCopy: (entry) =>
          isCopying && !plain.refuse?.(entry) && (entry.type !== "symlink" || entry.linkTarget !== undefined),
        copy: (entry, _, old) => copy(entry, old),
        async add(entry, content, _, old) {
          await repackWaiting();
          noteRepacked(old);
          await plain.add(entry, content);
        },
      };
    },
  };
}
