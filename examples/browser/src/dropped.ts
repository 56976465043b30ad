import type { Row } from "./jobs.ts";

export function rowOf(file: File, path = file.name): Row {
  return { path, type: "file", size: file.size, file };
}

/** What was dropped, with all that is in its folders. Call it during the event, after which the items are gone. */
export async function rowsOfDrop({ items, files }: DataTransfer): Promise<Row[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.some((entry) => entry.isDirectory)) return rowsOfEntries(entries);
  return [...files].map((file) => rowOf(file));
}

async function rowsOfEntries(entries: FileSystemEntry[]): Promise<Row[]> {
  entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  return (await Promise.all(entries.map(rowsOfEntry))).flat();
}

async function rowsOfEntry(entry: FileSystemEntry): Promise<Row[]> {
  const path = entry.fullPath.slice(1);
  if (entry.isFile) return [rowOf(await new Promise((...ends) => (entry as FileSystemFileEntry).file(...ends)), path)];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  for (;;) {
    const batch = await new Promise<FileSystemEntry[]>((...ends) => reader.readEntries(...ends));
    if (batch.length === 0) return [{ path, type: "directory" }, ...(await rowsOfEntries(children))];
    children.push(...batch);
  }
}
