import { ArchiveError } from "../base/errors.ts";
import { isBlob } from "../endpoints/caller-streams.ts";
import { type ArchiveEntry, createArchiveEntry, isArchiveEntry } from "../entry/archive-entry.ts";
import { type Entry, parentOf, tidyPath, truePath } from "../entry/entry.ts";
import { fillHoles } from "../entry/sparse.ts";
import { type Content, openContent } from "../write/content.ts";
import type { Writer } from "../write/writer.ts";
import { contentOf, type Entries, isCollection, isFromDisk, type Member, producerOf } from "./entries.ts";
import { type Consume, linksFor, transfer } from "./transfer.ts";

interface Addition {
  entry: Entry;
  content?: Content;
  written?: boolean;
}

/** What a file keeps when only its content is replaced, as on a disk. */
const INHERITED = ["mode", "uid", "gid", "uname", "gname", "comment", "compression"] as const;

const keyOf = (entry: Entry): string => tidyPath(truePath(entry)).normalize();

/** Writes an archive's entries with `added` among them: each in the place of the one of its name, or else at the end. */
export async function withAdditions(
  writer: Writer,
  added: Entries,
  prefix: string | undefined,
  copy: (consume: Consume) => Promise<void>,
): Promise<void> {
  const additions = await gather(writer, added, prefix);
  const parents = new Set<string>();
  for (const key of additions.keys()) {
    for (let parent = parentOf(key); parent && !parents.has(parent); parent = parentOf(parent)) parents.add(parent);
  }

  function checkFits(key: string, { type }: Entry): void {
    let clash = type !== "directory" && parents.has(key) ? key : undefined;
    for (let parent = parentOf(key); parent; parent = parentOf(parent)) {
      if ((additions.get(parent)?.entry.type ?? "directory") !== "directory") clash = parent;
    }
    if (!clash) return;
    throw new ArchiveError("usage", `"${clash}" would be both a file and a directory`, {
      hint: "Take the old one out with --remove (exclude).",
    });
  }

  await copy(async (old, origin) => {
    const addition = additions.get(keyOf(old));
    if (!addition) {
      checkFits(keyOf(old), old);
      // The loop has made a copy of the old content wherever it could.
      if (old.type === "hardlink" && additions.has(tidyPath(old.linkTarget ?? "").normalize())) {
        throw new ArchiveError("unsupported", `a hard link to "${old.linkTarget}", which was replaced`, {
          hint: "Read the archive from a file and not from a stream.",
        });
      }
      return writer.add(old, origin);
    }
    // A hard link waits for the end, by when its target has been written.
    if (!addition.written && addition.entry.type !== "hardlink") {
      addition.written = true;
      await writer.add(inPlaceOf(old, addition.entry), addition.content);
    }
    return false;
  });
  for (const { entry, content, written } of additions.values()) {
    if (!written) await writer.add(entry, content);
  }
}

function inPlaceOf(old: Entry, entry: Entry): Entry {
  const inherited = old.type === entry.type ? INHERITED.map((field) => [field, entry[field] ?? old[field]]) : [];
  return { ...entry, ...Object.fromEntries(inherited), path: old.path, rawPath: old.rawPath };
}

/** All names are needed before the first is written, so content that lasts only until the next entry is spooled. */
async function gather(writer: Writer, added: Entries, prefix: string | undefined): Promise<Map<string, Addition>> {
  const { operation } = writer;
  const additions = new Map<string, Addition>();
  const isLasting = isCollection(added) || isFromDisk(added);
  const spool = operation.createSpool();

  async function spooled(entry: Entry, content: Exclude<Content, () => unknown>): Promise<ArchiveEntry> {
    const start = spool.sink.position;
    const sparse = isArchiveEntry(content) ? content.sparse : undefined;
    const opened = openContent(content, operation);
    try {
      await spool.sink.writeAll(sparse ? (content as ArchiveEntry).storedChunks() : opened.chunks());
    } finally {
      await opened.close?.();
    }
    const length = spool.sink.position - start;
    const size = sparse ? (entry.size ?? 0) : length;
    if (size !== (opened.size ?? entry.size ?? size)) {
      throw new ArchiveError("io", `the content does not have its stated size of ${entry.size} bytes`);
    }
    return createArchiveEntry({ ...entry, size, sparse }, (withHoles) => {
      const data = all.slice(start, length).chunks(length);
      return sparse && withHoles ? fillHoles(sparse, size, data) : data;
    });
  }

  const take: Consume<Member> = async (entry, member) => {
    let content = entry.type === "file" ? contentOf(member) : undefined;
    if (content && typeof content === "object" && !isBlob(content) && !isLasting) {
      content = await spooled(entry, content);
    }
    additions.set(keyOf(entry), { entry: { ...entry }, content });
  };
  const producer = producerOf(added, operation);
  await transfer(producer, take, { prefix, ...linksFor(writer, producer) });
  const all = await spool.toSource();
  return additions;
}
