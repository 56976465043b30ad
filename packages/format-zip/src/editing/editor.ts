import {
  ArchiveError,
  type Encryption,
  type Entry,
  type Manner,
  type ReadContext,
  type WriteContext,
} from "@raft-archive/core";
import { type EditContext, type Editor, iterate, PASSWORD_HINT, tidyPath } from "@raft-archive/core/contract";
import { decodeLatin1, typeOfMode, uint32 } from "@raft-archive/kit";
import { BACKSLASH, FLAG, FULL_32, METHOD } from "../layout.ts";
import { readByDirectory } from "../reader.ts";
import { hasTrailingData } from "../reading/directory/end-record.ts";
import type { Directory, Member } from "../reading/directory/index.ts";
import { readMode } from "../reading/entry.ts";
import { isFromUnix } from "../reading/names.ts";
import { type Edit, writeZip } from "../writer.ts";
import { leaderNamedBy, leaderOf } from "../writing/front.ts";
import { commonAlignment } from "./alignment.ts";
import { Originals } from "./originals.ts";

const isEncrypted = ({ header }: Member): boolean => (header.flags & FLAG.encrypted) !== 0;

/** A member is its local header, data and descriptor, and its central header, in which the offset moves. */
export function createEditor({ options, createSpool }: EditContext): Editor<Member> {
  const edit: Edit = { alignment: 1, hasLeader: false, trailer: [], canCopy, isSecret };
  const secretPaths = new Set<string>();
  let hasPlainFiles = false;
  /** Why nothing can be encrypted the way that some members are. */
  let lockedOut: ArchiveError | undefined;

  function canCopy(entry: Entry, member: Member): boolean {
    const { header, record } = member;
    if (options.level !== undefined && entry.type === "file" && header.method !== METHOD.stored) return false;
    if (
      options.encrypt === false
        ? isEncrypted(member)
        : options.encrypt && (entry.type === "file" || isEncrypted(member))
    )
      return false;
    // Such backslashes are separators only while no name has a slash, and a new one may.
    if (isFromUnix(header) && header.name.includes(BACKSLASH) && !entry.path.includes("\\")) return false;
    const stated = uint32(record, 20);
    // A size that has wrapped is told by the offsets around it, which change.
    return !header.sizeIsOpen && (stated === header.compressedSize || stated === FULL_32);
  }

  function isSecret(entry: Entry, old: Member | undefined, context: WriteContext): boolean {
    if (options.encrypt !== undefined) return true;
    if (old) return isEncrypted(old);
    if (!lockedOut || entry.type !== "file") return true;
    if (!hasPlainFiles || secretPaths.has(tidyPath(entry.path))) throw lockedOut;
    context.warnOnce("not-encrypted", "new files are not encrypted, unlike some others; give the password for that");
    return false;
  }

  /** Copying needs no password, so the lack of one matters only to what is new. A wrong one is an error at once. */
  async function unlock(find: NonNullable<Manner["encryption"]>): Promise<Encryption | undefined> {
    try {
      return await find();
    } catch (error) {
      if (!(error instanceof ArchiveError) || (error.hint !== PASSWORD_HINT && error.code !== "unsupported"))
        throw error;
      lockedOut = error;
      return undefined;
    }
  }

  async function survey(directory: Directory, manner: Manner, context: ReadContext): Promise<Manner> {
    const { last, record } = directory;
    edit.alignment = await commonAlignment(directory, context.name);
    edit.hasLeader = edit.alignment > 1 || hasItsLeader(directory, context.name);
    if (await hasTrailingData(last, record))
      edit.trailer = (await createSpool().toSource(last.slice(record.end).lend())).lend();
    if (!manner.encryption || options.encrypt !== undefined) return manner;
    for (let index = 0; index < directory.count && !hasPlainFiles; index++) {
      const member = directory.member(index);
      hasPlainFiles =
        !isEncrypted(member) && member.header.size > 0 && typeOfMode(readMode(member.header) ?? 0) !== "symlink";
    }
    const encryption = await unlock(manner.encryption);
    return { ...manner, encryption: encryption && (async () => encryption) };
  }

  return {
    read(source, given) {
      const warn: ReadContext["warn"] = (code, ...rest) =>
        code === "trailing-data" ? undefined : given.warn(code, ...rest);
      const context = { ...given, warn };
      let originals: Originals;
      return iterate(
        readByDirectory(source, context, {
          isCopying: options.level === undefined && options.encrypt === undefined,
          survey(directory, manner) {
            originals = new Originals(directory, context);
            return survey(directory, manner, context);
          },
          originalOf(member, { path }) {
            if (lockedOut && isEncrypted(member)) secretPaths.add(tidyPath(path));
            return { details: member, chunks: () => originals.chunksOf(member, path) };
          },
        }),
      );
    },
    write: (sink, context) => writeZip(sink, context, edit),
  };
}

/** Whether there is no need to wait for a manifest or a mimetype, which would have to go in front. */
function hasItsLeader(directory: Directory, name: string | undefined): boolean {
  const wanted = leaderNamedBy(name ?? "");
  for (let index = 0; wanted && index < directory.count; index++) {
    const path = decodeLatin1(directory.member(index).header.name);
    if (leaderOf({ path, type: "file" }, path) === wanted) return true;
  }
  return !wanted;
}
