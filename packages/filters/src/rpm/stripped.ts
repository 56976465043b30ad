import { ArchiveError, encodeText, hasMagic, type Source } from "@raft-archive/core";
import { decodeLatin1, paddingFor, typeOfMode } from "@raft-archive/kit";
import type { Header } from "./header.ts";

// A package with a file of 4 GiB or more, and every package of format 6, has a "stripped" cpio archive. Its members
// have only an index into the package's header, where their names and attributes are.
const MAGIC = "07070X";
const MEMBER_HEADER_SIZE = 16;
const INDEX_DIGITS = 8;
const ALIGNMENT = 4;

const MODES = 1030;
const SPECIAL_DEVICES = 1033;
const MTIMES = 1034;
const FLAGS = 1037;
const DISKS = 1095;
const INODES = 1096;
const DIRECTORY_INDEXES = 1116;
const BASE_NAMES = 1117;
const DIRECTORY_NAMES = 1118;
const LONG_SIZES = 5008;

/** The flag of a file that the package owns but does not contain. */
const GHOST = 0x40;

interface Member {
  /** Kept apart until they are needed: joined, they could be far larger than the header. */
  directory: string;
  baseName: string;
  mode: number;
  mtime: number;
  size: number;
  special: number;
  inode: Inode;
}

interface Inode {
  number: number;
  linkCount: number;
  /** The names that have come so far. The content follows the last. */
  seen: Member[];
}

export function isStripped(header: Header): boolean {
  return header.numbers(LONG_SIZES).length > 0;
}

/** Turns a stripped archive into an ordinary one. */
export async function* restoreHeaders(source: Source, header: Header): AsyncGenerator<Uint8Array> {
  const members = membersOf(header);
  while (hasMagic(await source.peek(MAGIC.length), MAGIC)) {
    const offset = source.position;
    const digits = decodeLatin1(await source.read(MEMBER_HEADER_SIZE)).slice(MAGIC.length, MAGIC.length + INDEX_DIGITS);
    const member = members[Number(`0x${digits}`)];
    if (!member) throw new ArchiveError("corrupt", "the rpm payload has a file that its header lacks", { offset });
    const { seen, linkCount } = member.inode;
    if (seen.push(member) < linkCount) continue;
    const [first, ...links] = seen.splice(0);
    yield* encodeHeader(first, member.size);
    yield* source.chunks(member.size);
    await source.skip(paddingFor(member.size, ALIGNMENT));
    for (const link of links) yield* encodeHeader(link, 0);
  }
  if (members.some(({ inode }) => inode.seen.length > 0)) {
    throw new ArchiveError("corrupt", "the rpm payload lacks the content of a hard-linked file");
  }
  // The trailer is an ordinary one.
  yield* source.chunks();
}

function membersOf(header: Header): Member[] {
  const [modes, specials, mtimes, flags, disks, inodeNumbers, directoryIndexes, sizes] = [
    MODES,
    SPECIAL_DEVICES,
    MTIMES,
    FLAGS,
    DISKS,
    INODES,
    DIRECTORY_INDEXES,
    LONG_SIZES,
  ].map((tag) => header.numbers(tag));
  const directories = header.strings(DIRECTORY_NAMES);
  const inodes = new Map<string, Inode>();

  return header.strings(BASE_NAMES).map((baseName, i) => {
    const directory = directories[directoryIndexes[i]];
    if (directory === undefined || !(modes[i] <= 0xffff) || !Number.isSafeInteger(sizes[i])) throw damagedList();
    const type = typeOfMode(modes[i]);
    const key = type === "file" && inodeNumbers[i] && !(flags[i] & GHOST) ? `${disks[i]} ${inodeNumbers[i]}` : `${i}`;
    const inode = inodes.get(key) ?? { number: i + 1, linkCount: 0, seen: [] };
    inodes.set(key, inode);
    inode.linkCount++;
    const size = type === "file" || type === "symlink" ? sizes[i] : 0;
    return { directory, baseName, mode: modes[i], mtime: mtimes[i] ?? 0, size, special: specials[i] ?? 0, inode };
  });
}

/** In afio's layout, the one kind of cpio header with room for any size. The letters mark places in it. */
function encodeHeader({ directory, baseName, mode, mtime, special, inode }: Member, size: number): Uint8Array[] {
  const name = encodeText(`${directory.startsWith("/") ? "." : ""}${directory}${baseName}\0`);
  if (name.length > 0xffff) throw damagedList();
  const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, "0");
  const identity = `${hex(0, 8)}${hex(inode.number, 16)}`;
  const rootIds = hex(0, 16);
  const attributes = `${mode.toString(8).padStart(6, "0")}${rootIds}${hex(inode.linkCount, 8)}${hex(special, 8)}`;
  const lengths = `${hex(name.length, 4)}${hex(0, 8)}s${hex(size, 16)}`;
  return [encodeText(`070727${identity}m${attributes}${hex(mtime, 16)}n${lengths}:`), name];
}

function damagedList(): ArchiveError {
  return new ArchiveError("corrupt", "the rpm header's list of files is damaged");
}
