// The work, which is all that uses the library. It runs in worker.ts.
import {
  type ArchiveFileSystem,
  convert,
  createArchive,
  type Entry,
  openArchive,
  openFileSystem,
  type Progress,
  type Warning,
} from "raft-archive";
import { matcherOf } from "./matching.ts";

/** One line of the list. Loose files have their `file`. */
export interface Row extends Pick<Entry, "path" | "type" | "size" | "linkTarget"> {
  file?: File;
}

/** A file or a URL, and the password to try on it. */
export interface Source {
  input: File | string;
  password?: string;
}

/** What a job tells the page while it runs. */
export interface News {
  /** How much is done, from 0 to 1. */
  done?: number;
  warning?: Warning;
  /** The format and its filters. */
  kind?: string;
  rows?: Row[];
}

export type Tell = (news: News) => void;

/** A job's ways to the page. */
export interface Channel {
  tell: Tell;
  /** Adds to the file that the job makes. */
  write(bytes: Uint8Array): Promise<void>;
}

/** A file in an archive. Its place tells which, as a path may occur twice. */
export interface Reading extends Source {
  index: number;
  row: Row;
}

interface Writing {
  format: string;
  encrypt: { password: string } | false;
}

const NEWS_INTERVAL_MS = 50;
const SLICE_SIZE = 1024 * 1024;

/** Kept between previews, so that only the first has to go through the archive. */
let mounted: { password?: string; files: ArchiveFileSystem } | undefined;

export const jobs = {
  /** Reads in order, as rows then show at once, and a cut archive gives those that it has. */
  async list({ input, password }: Source, { tell }: Channel): Promise<void> {
    const rows: Row[] = [];
    const withRows: Tell = (news) => tell({ ...news, rows: rows.splice(0) });
    // A slow input may keep the next news waiting.
    const timer = setInterval(() => rows.length > 0 && withRows({}), NEWS_INTERVAL_MS);
    try {
      const reader = await openArchive(input, { password, ...commonOptions(withRows) });
      tell({ kind: [reader.format, ...reader.filters].join(" + ") });
      for await (const { path, type, size, linkTarget } of reader) rows.push({ path, type, size, linkTarget });
    } finally {
      clearInterval(timer);
      withRows({});
    }
  },

  /** Stops once it has more than `most` bytes. */
  async preview(request: Reading & { most: number; mounts: boolean }, { tell }: Channel): Promise<Blob> {
    const parts: Uint8Array<ArrayBuffer>[] = [];
    let size = 0;
    for await (const chunk of request.mounts ? fromFileSystem(request, tell) : fromStart(request, tell)) {
      parts.push(chunk);
      size += chunk.length;
      if (size > request.most) break;
    }
    return new Blob(parts);
  },

  async save(request: Reading, { tell, write }: Channel): Promise<void> {
    for await (const chunk of fromStart(request, tell)) await write(chunk);
  },

  async copy(file: File, { write }: Channel): Promise<void> {
    for await (const slice of slicesOf(file)) await write(slice);
  },

  /** The filter is applied here, as the page's list may not be whole. */
  async convert(request: Source & Writing & { filter: string }, { tell, write }: Channel): Promise<void> {
    const { input, filter, ...settings } = request;
    const matches = matcherOf(filter);
    const map = filter ? ({ path }: Entry) => matches(path) : undefined;
    const { entries } = await convert(input, { write }, { ...settings, allowLoss: true, map, ...commonOptions(tell) });
    if (filter && entries === 0) throw new Error("nothing matches the filter");
  },

  async pack({ rows, ...settings }: Writing & { rows: Row[] }, { tell, write }: Channel): Promise<void> {
    const total = rows.reduce((sum, { size = 0 }) => sum + size, 0);
    const writer = await createArchive({ write }, { ...settings, allowLoss: true, ...commonOptions(tell, total) });
    for (const { path, type, size, file } of rows) {
      await writer.add({ path, type, size, mtime: file && new Date(file.lastModified) }, file && slicesOf(file));
    }
    await writer.close();
  },
};

/** What every call is given. Progress is that of the input, or else of `total` bytes of content. */
function commonOptions(tell: Tell, total?: number) {
  let last = 0;
  return {
    engine: "wasm" as const,
    onWarning: (warning: Warning) => tell({ warning }),
    onProgress({ bytes, inputBytes, inputSize = 0 }: Progress) {
      if (performance.now() - last < NEWS_INTERVAL_MS) return;
      last = performance.now();
      tell({ done: total === undefined ? inputBytes / inputSize : bytes / total });
    },
  };
}

async function* fromFileSystem(request: Reading, tell: Tell): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const { input, password, index, row } = request;
  if (!mounted || mounted.password !== password) {
    await mounted?.files.close();
    mounted = undefined;
    mounted = { password, files: await openFileSystem(input, { password, ...commonOptions(tell) }) };
  }
  const { files } = mounted;
  checkUnchanged(row, files.entries[index]);
  // An inode's number is its entry's place. The tree lacks an entry that is unsafe, or whose path a later one took.
  const isInTree = row.size !== undefined && (await files.lstat(row.path).catch(() => undefined))?.ino === index + 1;
  yield* isInTree ? files.stream(row.path) : fromStart(request, tell);
}

async function* fromStart(request: Reading, tell: Tell): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const { input, password, index, row } = request;
  let passed = 0;
  for await (const entry of await openArchive(input, { password, ...commonOptions(tell) })) {
    if (passed++ < index) continue;
    checkUnchanged(row, entry);
    if (entry.error) throw entry.error;
    return yield* entry;
  }
  checkUnchanged(row, undefined);
}

/** A URL may give another archive than the one that was listed. */
function checkUnchanged(row: Row, entry: Entry | undefined): void {
  if (entry?.path === row.path && entry.size === row.size) return;
  throw new Error("the archive has changed since it was opened");
}

/** A file's own stream fails with "network error" when the file has changed, whereas a slice tells the cause. */
async function* slicesOf(file: File): AsyncGenerator<Uint8Array> {
  if (file.size <= SLICE_SIZE) return yield new Uint8Array(await file.arrayBuffer());
  for (let start = 0; start < file.size; start += SLICE_SIZE) {
    yield new Uint8Array(await file.slice(start, start + SLICE_SIZE).arrayBuffer());
  }
}
