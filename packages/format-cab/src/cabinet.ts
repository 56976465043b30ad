import { ArchiveError, hasMagic, type Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";

export const HEADER_SIZE = 36;

// The header's flags.
const HAS_PREVIOUS = 1;
const HAS_NEXT = 2;
const HAS_RESERVE = 4;

// In place of a folder's index, for a file that lies in more than one cabinet.
const FROM_PREVIOUS = 0xfffd;
const INTO_NEXT = 0xfffe;
const FROM_PREVIOUS_INTO_NEXT = 0xffff;

// The format says 256, but some writers go further.
const LONGEST_STRING = 4096;

/** The tables at the start of one cabinet file. */
export interface Cabinet {
  /** The size that the header states. */
  size: number;
  setId: number;
  /** Its place in its set, from 0. */
  index: number;
  previousName?: Uint8Array;
  nextName?: Uint8Array;
  folders: FolderRecord[];
  files: FileRecord[];
}

/** One compressed stream of files, or the part of one that a cabinet holds. */
export interface FolderRecord {
  source: Source;
  /** Where its first data block is, and where the next folder's is. */
  offset: number;
  end: number;
  blockCount: number;
  /** How many bytes each block sets aside after its header. */
  blockReserve: number;
  compression: number;
}

export interface FileRecord {
  name: Uint8Array;
  size: number;
  folder: number;
  /** Where it starts in the folder's output. */
  offset: number;
  dosDate: number;
  dosTime: number;
  attributes: number;
  fromPrevious: boolean;
}

/** `source` is seekable and starts with the cabinet. */
export async function readCabinet(source: Source): Promise<Cabinet> {
  const bytes = await source.read(HEADER_SIZE);
  if (!hasMagic(bytes, "MSCF")) throw new ArchiveError("corrupt", "the cabinet's signature is missing", { offset: 0 });
  const header = viewOf(bytes);
  const size = header.getUint32(8, true);
  const filesOffset = header.getUint32(16, true);
  const majorVersion = header.getUint8(25);
  const folderCount = header.getUint16(26, true);
  const fileCount = header.getUint16(28, true);
  const flags = header.getUint16(30, true);
  const setId = header.getUint16(32, true);
  const index = header.getUint16(34, true);
  if (majorVersion > 1) throw new ArchiveError("unsupported", `cabinets of version ${majorVersion} are not supported`);

  const reserve = viewOf(flags & HAS_RESERVE ? await source.read(4) : new Uint8Array(4));
  const [headerReserve, folderReserve, blockReserve] = [
    reserve.getUint16(0, true),
    reserve.getUint8(2),
    reserve.getUint8(3),
  ];
  await source.skip(headerReserve);
  const previousName = flags & HAS_PREVIOUS ? await readNeighbour(source) : undefined;
  const nextName = flags & HAS_NEXT ? await readNeighbour(source) : undefined;

  const folders: FolderRecord[] = [];
  while (folders.length < folderCount) {
    const record = viewOf(await source.read(8 + folderReserve));
    const offset = record.getUint32(0, true);
    const blockCount = record.getUint16(4, true);
    const compression = record.getUint16(6, true);
    folders.push({ source, offset, end: Infinity, blockCount, blockReserve, compression });
  }
  fenceOff(folders);

  const files: FileRecord[] = [];
  if (fileCount > 0 && filesOffset < source.position) throw damaged("its tables overlap", source);
  if (fileCount > 0) source.seek(filesOffset);
  while (files.length < fileCount) files.push(await readFileRecord(source, folderCount));
  return { size, setId, index, previousName, nextName, folders, files };
}

/** Folders that shared blocks would let a small cabinet ask for endless decoding. */
function fenceOff(folders: FolderRecord[]): void {
  const inOrder = folders.filter(({ blockCount }) => blockCount > 0).sort((a, b) => a.offset - b.offset);
  for (let i = 1; i < inOrder.length; i++) inOrder[i - 1].end = inOrder[i].offset;
}

/** A cabinet's name is followed by that of the disk it came on. */
async function readNeighbour(source: Source): Promise<Uint8Array> {
  const name = await readString(source);
  await readString(source);
  return name;
}

async function readFileRecord(source: Source, folderCount: number): Promise<FileRecord> {
  const record = viewOf(await source.read(16));
  const stated = record.getUint16(8, true);
  const fromPrevious = stated === FROM_PREVIOUS || stated === FROM_PREVIOUS_INTO_NEXT;
  const folder = fromPrevious ? 0 : stated === INTO_NEXT ? folderCount - 1 : stated;
  if (folder < 0 || folder >= folderCount) throw damaged("a file lies in a folder that does not exist", source);
  return {
    size: record.getUint32(0, true),
    offset: record.getUint32(4, true),
    folder,
    dosDate: record.getUint16(10, true),
    dosTime: record.getUint16(12, true),
    attributes: record.getUint16(14, true),
    name: await readString(source),
    fromPrevious,
  };
}

async function readString(source: Source): Promise<Uint8Array> {
  const ahead = await source.peek(LONGEST_STRING);
  const length = ahead.indexOf(0);
  if (length < 0 && ahead.length === LONGEST_STRING) throw damaged("a name has no end", source);
  return (await source.read((length < 0 ? ahead.length : length) + 1)).subarray(0, -1);
}

export function damaged(reason: string, source?: Source): ArchiveError {
  return new ArchiveError("corrupt", `the cabinet is damaged: ${reason}`, { offset: source?.position });
}
