import type { Chunks } from "../base/bytes.ts";
import { after } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import { type Entry, parentOf, tidyPath, truePath } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import { fillHoles } from "../entry/sparse.ts";
import type { Writer } from "../write/writer.ts";
import { DiskEntries, type Entries, isCollection, membersOf } from "./entries.ts";
import { type Consume, linksFor, transfer } from "./transfer.ts";

interface Addition {
  entry: Entry;
  member: Member;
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

  /** Most entries lie beside the one before. */
  let soundParent = "";

  function checkFits(key: string, { type }: Entry): void {
    let clash = type !== "directory" && parents.has(key) ? key : undefined;
    for (let parent = parentOf(key); parent && parent !== soundParent; parent = parentOf(parent)) {
      if ((additions.get(parent)?.entry.type ?? "directory") !== "directory") clash = parent;
    }
    soundParent = parentOf(key);
    if (!clash) return;
    throw new ArchiveError("usage", `"${clash}" would be both a file and a directory`, {
      hint: "Take the old one out with --remove (exclude).",
    });
  }

  await copy((old, origin) => {
    const key = keyOf(old);
    const addition = additions.get(key);
    if (!addition) {
      checkFits(key, old);
      // The loop has made a copy of the old content wherever it could.
      if (old.type === "hardlink" && additions.has(tidyPath(old.linkTarget ?? "").normalize())) {
        throw new ArchiveError("unsupported", `a hard link to "${old.linkTarget}", which was replaced`, {
          hint: "Read the archive from a file and not from a stream.",
        });
      }
      return writer.add(old, origin);
    }
    // A hard link waits for the end, by when its target has been written.
    if (addition.written || addition.entry.type === "hardlink") return false;
    addition.written = true;
    return after(writer.add(inPlaceOf(old, addition.entry), addition.member), () => false);
  });
  for (const { entry, member, written } of additions.values()) {
    if (!written) await writer.add(entry, member);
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
  const isLasting = isCollection(added) || added instanceof DiskEntries;
  const spool = operation.createSpool();

  async function spooled(member: Member): Promise<Member> {
    const { entry } = member;
    const start = spool.sink.position;
    await spool.sink.writeAll(member.open(false));
    const length = spool.sink.position - start;
    const { sparse, size = length } = entry;
    const open = (withHoles: boolean): Chunks => {
      const data = all.slice(start, length).lend(length);
      return sparse && withHoles ? fillHoles(sparse, size, data) : data;
    };
    return { entry: { ...entry, size }, open };
  }

  const take: Consume = async (entry, member) => {
    const expires = !isLasting && entry.type === "file" && !member.fetch && !member.error;
    additions.set(keyOf(entry), { entry, member: expires ? await spooled(member) : member });
  };
  await transfer(membersOf(added, writer), take, { prefix, ...linksFor(writer) });
  const all = await spool.toSource();
  return additions;
}
