import { ArchiveError, checkLimit, type ReadContext, type Source } from "@raft-archive/core";
import { warnOfJoinedArchives } from "@raft-archive/kit";
import { type Cabinet, type FileRecord, type FolderRecord, readCabinet } from "./cabinet.ts";
import { findArchive } from "./self-extractor.ts";

/** A compressed stream and the files in it, joined across cabinets. */
export interface Folder {
  parts: FolderRecord[];
  files: FileRecord[];
  /** Why its start, or what may lie past its last part, cannot be had. */
  missingStart?: ArchiveError;
  missingEnd?: ArchiveError;
}

interface CabinetSet {
  folders: Folder[];
  /** What is wrong with the set as a whole. It is thrown after the files that could be listed. */
  failure?: ArchiveError;
}

/** Reads the tables of a cabinet, and of all that follow it in its set. */
export async function readSet(first: Source, context: ReadContext): Promise<CabinetSet> {
  let source = first;
  let cabinet = await readCabinet(source);
  const folders = foldersOf(cabinet);
  if (cabinet.previousName) noteLateStart(context.decodeName(cabinet.previousName), cabinet, folders, context);
  if (
    source.size > cabinet.size &&
    (await findArchive(source.slice(Math.max(cabinet.size, source.position)))) !== undefined
  ) {
    warnOfJoinedArchives(context, "first");
  }
  for (let fileCount = cabinet.files.length; ; fileCount += cabinet.files.length) {
    checkLimit(context.limits, "entries", fileCount);
    if (source.size < cabinet.size) return { folders, failure: truncated(cabinet, source) };
    if (!cabinet.nextName) return { folders };
    const name = context.decodeName(cabinet.nextName);
    const next = await openCabinet(name, context);
    if (!next) {
      const failure = missingNext(name);
      if (folders.length > 0) folders[folders.length - 1].missingEnd = failure;
      return { folders, failure };
    }
    source = next;
    cabinet = await readSuccessor(source, name, cabinet);
    addCabinet(folders, cabinet);
  }
}

function foldersOf(cabinet: Cabinet): Folder[] {
  const folders = cabinet.folders.map((part): Folder => ({ parts: [part], files: [] }));
  for (const file of cabinet.files) folders[file.folder].files.push(file);
  return folders;
}

function continuesFolder(cabinet: Cabinet): boolean {
  return cabinet.files.some((file) => file.fromPrevious);
}

function addCabinet(folders: Folder[], cabinet: Cabinet): void {
  const continued = continuesFolder(cabinet) ? folders.at(-1) : undefined;
  for (const [index, folder] of foldersOf(cabinet).entries()) {
    if (index > 0 || !continued) folders.push(folder);
    else {
      continued.parts.push(...folder.parts);
      // A file is listed in each cabinet that holds some of it.
      for (const file of folder.files) if (!file.fromPrevious) continued.files.push(file);
    }
  }
}

/** Sets come from systems that ignore case, so a copy may be spelled otherwise than its neighbour says. */
async function openCabinet(name: string, context: ReadContext): Promise<Source | undefined> {
  for (const spelling of new Set([name, name.toLowerCase(), name.toUpperCase()])) {
    const source = await context.openVolume(spelling);
    if (source) return source;
  }
  return undefined;
}

async function readSuccessor(source: Source, name: string, previous: Cabinet): Promise<Cabinet> {
  const cabinet = await readCabinet(source).catch((error) => {
    if (!(error instanceof ArchiveError)) throw error;
    throw new ArchiveError(error.code, `in the set's next cabinet, "${name}": ${error.message}`, { cause: error });
  });
  if (cabinet.setId === previous.setId && cabinet.index === previous.index + 1) return cabinet;
  throw new ArchiveError("corrupt", `"${name}" is not the next cabinet of this set`);
}

function noteLateStart(previousName: string, cabinet: Cabinet, folders: Folder[], context: ReadContext): void {
  context.warn("later-volume", `this cabinet follows "${previousName}" in a set; the files before it are left out`);
  if (!continuesFolder(cabinet)) return;
  folders[0].missingStart = new ArchiveError(
    "truncated",
    `the data begins in an earlier cabinet of the set, "${previousName}"`,
    {
      hint: "Open the first cabinet of the set.",
    },
  );
}

function missingNext(name: string): ArchiveError {
  return new ArchiveError("truncated", `the next cabinet of the set, "${name}", is missing`, {
    hint: "Put all cabinets of the set in one directory, and open the first by its path.",
  });
}

function truncated(cabinet: Cabinet, source: Source): ArchiveError {
  const message = `the input is truncated: cabinet ${cabinet.index + 1} has ${source.size} of its ${cabinet.size} bytes`;
  return new ArchiveError("truncated", message, { hint: "The file may be an unfinished download or copy." });
}
