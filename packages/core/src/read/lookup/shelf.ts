import type { MaybePromise } from "../../base/driver.ts";
import { threshold } from "../../base/rehearsal.ts";
import type { ScratchFile } from "../../stream/spool.ts";

const MIB = 1024 * 1024;
const MEMORY_SEGMENT_SIZE = 4 * MIB;
const FILE_SEGMENT_SIZE = 128 * MIB;
/** What is kept in memory before files are used, and what is kept in all with and without them. */
const MEMORY_BEFORE_FILES = 32 * MIB;
const CAPACITY_WITH_FILES = 2048 * MIB;
const CAPACITY_IN_MEMORY = 128 * MIB;

interface Segment {
  start: number;
  end: number;
  /** Where it is full. */
  limit: number;
  store: ScratchFile;
}

/** The latest bytes of an endless row. The first few are in memory, the rest in scratch files, and the oldest go. */
export class Shelf {
  /** How many bytes have ever been appended. */
  end = 0;

  readonly #segments: Segment[] = [];
  #createFile?: () => ScratchFile;

  constructor(createFile: (() => ScratchFile) | undefined) {
    this.#createFile = createFile;
  }

  /** The position of the oldest byte that is still kept. */
  get start(): number {
    return this.#segments[0]?.start ?? this.end;
  }

  get capacity(): number {
    return threshold(this.#createFile ? CAPACITY_WITH_FILES : CAPACITY_IN_MEMORY);
  }

  append(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0; ) {
      try {
        const last = this.#segments.at(-1);
        const segment = last && last.end < last.limit ? last : this.#addSegment();
        const part = rest.subarray(0, segment.limit - segment.end);
        segment.store.append(part);
        this.end = segment.end += part.length;
        rest = rest.subarray(part.length);
      } catch (error) {
        // A full or read-only disk makes the cache smaller, and fails no read.
        if (!this.#createFile) throw error;
        this.#createFile = undefined;
        const last = this.#segments.at(-1);
        if (last) last.limit = last.end;
      }
    }
  }

  /** Fills the start of `buffer` from a `position` that is kept, and returns that part. */
  read(buffer: Uint8Array, position: number): MaybePromise<Uint8Array> {
    const { start, end, store } = this.#segments.find((segment) => position < segment.end) as Segment;
    const part = buffer.subarray(0, end - position);
    return store.readInto(part, position - start)?.then(() => part) ?? part;
  }

  close(): void {
    this.#createFile = undefined;
    for (const { store } of this.#segments.splice(0)) store.close();
  }

  #addSegment(): Segment {
    const createFile = this.end < threshold(MEMORY_BEFORE_FILES) ? undefined : this.#createFile;
    const size = threshold(createFile ? FILE_SEGMENT_SIZE : MEMORY_SEGMENT_SIZE);
    while (this.end - this.start + size > this.capacity) this.#segments.shift()?.store.close();
    const segment = { start: this.end, end: this.end, limit: this.end + size, store: createFile?.() ?? inMemory(size) };
    this.#segments.push(segment);
    return segment;
  }
}

function inMemory(size: number): ScratchFile {
  const bytes = new Uint8Array(size);
  let filled = 0;
  return {
    size,
    append(part) {
      bytes.set(part, filled);
      filled += part.length;
    },
    readInto: (buffer, position) => buffer.set(bytes.subarray(position, position + buffer.length)),
    close() {},
  };
}
