// The work, which is all that uses the library. It runs in worker.ts.
import {
  type ArchiveEntry,
  type ArchiveReader,
  convert,
  createArchive,
  type Entry,
  type OutputCallbacks,
  openArchive,
  type Progress,
  type Warning,
} from "raft-archive";

/** One line of the list. Loose files have their `file`. */
export interface Row extends Pick<Entry, "path" | "type" | "size" | "linkTarget"> {
  file?: File;
}

/** An archive, and the password that has been given for it. */
export interface Archive {
  file: File;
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

interface Reading {
  archive: Archive;
  /** The entry's place in the archive, as a path may occur twice. */
  index: number;
  /** Given if the archive may be searched by it, which holds a compressed tar in memory. */
  path?: string;
  /** Reading stops once it has more bytes than this. */
  most?: number;
}

interface Writing {
  format: string;
  password?: string;
}

const NEWS_INTERVAL_MS = 50;
const BLOB_SIZE = 1024 * 1024;

/** Kept between previews, so that only the first has to go through the archive. */
let searched: { password?: string; reader: ArchiveReader } | undefined;

export const jobs = {
  async list({ file, password }: Archive, tell: Tell): Promise<void> {
    const rows: Row[] = [];
    const withRows: Tell = (news) => tell({ ...news, rows: rows.splice(0) });
    const reader = await openArchive(file, { password, ...commonOptions(withRows) });
    tell({ kind: [reader.format, ...reader.filters].join(" + ") });
    try {
      for await (const { path, type, size, linkTarget } of reader) rows.push({ path, type, size, linkTarget });
    } finally {
      withRows({});
    }
  },

  async read({ archive, index, path, most = Infinity }: Reading, tell: Tell): Promise<Blob> {
    const { file, password } = archive;
    const options = { password, ...commonOptions(tell) };
    if (path !== undefined) {
      if (!searched || searched.password !== password)
        searched = { password, reader: await openArchive(file, options) };
      return gather((await searched.reader.get(path)) as ArchiveEntry, most);
    }
    let passed = 0;
    for await (const entry of await openArchive(file, options)) {
      if (passed++ === index) return await gather(entry, most);
    }
    throw new Error("the archive has changed since it was opened");
  },

  async convert(request: Writing & { archive: Archive; only?: Set<string> }, tell: Tell): Promise<Blob> {
    const { archive, only } = request;
    const { output, settings, blob } = blobOutput(request);
    const map = only && (({ path }: Entry) => only.has(path));
    await convert(archive.file, output, { ...settings, ...commonOptions(tell), password: archive.password, map });
    return blob();
  },

  async pack(request: Writing & { rows: Row[] }, tell: Tell): Promise<Blob> {
    const { output, settings, blob } = blobOutput(request);
    const total = request.rows.reduce((sum, { size = 0 }) => sum + size, 0);
    const writer = await createArchive(output, { ...settings, ...commonOptions(tell, total) });
    for (const { path, type, file } of request.rows) {
      await writer.add({ path, type, mtime: file && new Date(file.lastModified) }, file);
    }
    await writer.close();
    return blob();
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

/** Gathers an archive in blobs, which a browser may keep on disk. */
function blobOutput({ format, password }: Writing) {
  const parts: Blob[] = [];
  const output: OutputCallbacks = { write: (bytes) => void parts.push(new Blob([bytes])) };
  const encrypt = password ? { password } : false;
  const settings = { format, encrypt, allowLoss: true, blockSize: BLOB_SIZE, padLastBlock: false };
  return { output, settings, blob: () => new Blob(parts) };
}

async function gather(entry: ArchiveEntry, most: number): Promise<Blob> {
  if (entry.error) throw entry.error;
  const parts: Blob[] = [];
  let size = 0;
  for await (const chunk of entry) {
    parts.push(new Blob([chunk]));
    size += chunk.length;
    if (size > most) break;
  }
  return new Blob(parts);
}
