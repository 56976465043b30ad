// Where a file that is being made goes: straight to the disk, or into the browser's store and then its downloads.
import { element } from "./dom.ts";

/** One try at a file. Nothing is saved before `close` has resolved. */
export interface Sink {
  write(bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  close(): Promise<void>;
  abort(): Promise<void>;
}

export interface Destination {
  name: string;
  open(): Promise<Sink>;
  /** Clears up after the last try has failed. */
  discard?(): Promise<void>;
}

declare const showSaveFilePicker:
  | ((options: { suggestedName: string }) => Promise<FileSystemFileHandle & { remove?(): Promise<void> }>)
  | undefined;

/** A browser's store holds about 2 GiB, for all its pages. */
const LARGEST_HELD = 256 * 1024 * 1024;

/** A size is not always known beforehand, so once the store has been full every file goes to the disk. */
let hasRunOut = false;

/** Call it during a click, as it may ask where to save. `sourceName` is that of the archive being read. */
export async function destinationFor(name: string, size: number, sourceName?: string): Promise<Destination> {
  if (typeof showSaveFilePicker !== "function" || (size <= LARGEST_HELD && !hasRunOut)) {
    return { name, open: async () => downloadSink(name) };
  }
  // The file that is picked is emptied at once, so the source's own name must not be offered.
  const handle = await showSaveFilePicker({ suggestedName: name === sourceName ? `new-${name}` : name });
  return {
    name: handle.name,
    open: () => handle.createWritable(),
    discard: async () => ((await handle.getFile()).size === 0 ? handle.remove?.() : undefined),
  };
}

function downloadSink(name: string): Sink {
  const parts: Blob[] = [];
  return {
    write: async (bytes) => void parts.push(await held(bytes)),
    abort: async () => void parts.splice(0),
    async close() {
      const href = URL.createObjectURL(await held(...parts));
      element("a", { href, download: name }).click();
      // Nothing tells when the download has begun.
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },
  };
}

/** A blob that found no room looks like any other until it is read. Its type keeps it from being opened as a page. */
async function held(...parts: BlobPart[]): Promise<Blob> {
  try {
    const blob = new Blob(parts, { type: "application/octet-stream" });
    await blob.slice(-1).arrayBuffer();
    return blob;
  } catch {
    hasRunOut = true;
    const remedy =
      typeof showSaveFilePicker === "function"
        ? "Try again, and it goes straight to the disk."
        : "Use a browser that can write straight to the disk, or the raft command.";
    throw new Error(`the browser has no room to hold it. ${remedy}`);
  }
}
