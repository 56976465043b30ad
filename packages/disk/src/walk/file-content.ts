import fs from "node:fs";
import { ArchiveError, type Chunks, type Extent } from "@raft-archive/core";
import { fillHoles, ioError, isAllZero, lent, NO_BYTES, type Operation, zeros } from "@raft-archive/core/internal";
import { closeQuietly, readFully } from "../files/descriptors.ts";
import { onDisk, statusOf } from "../system/paths.ts";

const CHUNK_SIZE = 512 * 1024;
const HOLE_UNIT = 4096;
const { O_RDONLY, O_NOFOLLOW = 0, O_NONBLOCK = 0 } = fs.constants;

/** What else moves a file's time of last status change. */
const STATUS = ["mode", "uid", "gid", "nlink"] as const;

interface Report {
  failure(error: ArchiveError): void;
  /** The content may have changed. */
  doubt(): void;
}

/** Each read borrows this, unless another has it. It holds a chunk and the byte that is asked for past the end. */
let spare: Uint8Array | undefined;

/**
 * Exactly the bytes that a file's entry promises, whatever happens to the file meanwhile, so that the archive stays
 * valid. A file that grew is cut, and one that shrank or cannot be read is filled with zeros. Any change is reported.
 */
export class FileContent {
  /** Where the data lies, once `findHoles` has looked. */
  extents?: Extent[];

  readonly #location: string;
  readonly #size: number;
  readonly #stats: fs.BigIntStats;
  readonly #flags: number;
  readonly #report: Report;
  #fd?: number;

  constructor(location: string, stats: fs.BigIntStats, follows: boolean, report: Report) {
    this.#location = location;
    this.#size = Number(stats.size);
    this.#stats = stats;
    // The flags guard against a file that has just been swapped for a link or a pipe.
    this.#flags = O_RDONLY | O_NONBLOCK | (follows ? 0 : O_NOFOLLOW);
    this.#report = report;
  }

  /** Until `close`. Opening ahead shows that a file cannot be read before its header is written. */
  open(): number {
    this.#fd ??= fs.openSync(onDisk(this.#location), this.#flags);
    return this.#fd;
  }

  close(): void {
    closeQuietly(this.#fd);
    this.#fd = undefined;
  }

  chunks(withHoles: boolean): Chunks {
    const chunks = lent(this.#withBuffer());
    return this.extents && withHoles ? fillHoles(this.extents, this.#size, chunks) : chunks;
  }

  /** Node cannot ask where the holes are, so this reads the file and takes runs of zeros for them. */
  async findHoles(operation: Operation): Promise<void> {
    const extents: Extent[] = [];
    const buffer = Buffer.allocUnsafe(CHUNK_SIZE);
    for (let position = 0; position < this.#size; position += CHUNK_SIZE) {
      const bytes = readFully(this.open(), buffer.subarray(0, this.#size - position), position);
      for (let at = 0; at < bytes.length; at += HOLE_UNIT) {
        const unit = bytes.subarray(at, at + HOLE_UNIT);
        if (isAllZero(unit)) continue;
        const last = extents.at(-1);
        if (last && last.offset + last.length === position + at) last.length += unit.length;
        else extents.push({ offset: position + at, length: unit.length });
      }
      await operation.pace();
    }
    this.extents = extents;
  }

  *#withBuffer(): Generator<Uint8Array> {
    const buffer = spare ?? new Uint8Array(CHUNK_SIZE + 1);
    spare = undefined;
    try {
      yield* this.#readExtents(buffer);
    } finally {
      spare = buffer;
    }
  }

  *#readExtents(buffer: Uint8Array): Generator<Uint8Array> {
    let failure: ArchiveError | undefined;
    for (const { offset, length } of this.extents ?? [{ offset: 0, length: this.#size }]) {
      let done = 0;
      do {
        const wanted = Math.min(length - done, CHUNK_SIZE);
        let bytes: Uint8Array = NO_BYTES;
        try {
          if (!failure) bytes = this.#using((fd) => this.#readAt(fd, buffer, offset + done, wanted));
        } catch (error) {
          failure = ioError("read the file, so zeros stand for the rest", error);
        }
        if (bytes.length > wanted) failure ??= new FileChanged("grew", "its new end is missing");
        if (bytes.length < wanted) failure ??= new FileChanged("shrank", "zeros stand for the rest");
        if (bytes.length > 0 && wanted > 0) yield bytes.subarray(0, wanted);
        if (bytes.length < wanted) yield* zeros(wanted - bytes.length);
        done += wanted;
      } while (done < length);
    }
    failure ??= this.#lookForChange();
    if (failure) this.#report.failure(failure);
  }

  /** Asks for one byte past the end, which shows content that the size does not tell of, as in /proc. */
  #readAt(fd: number, buffer: Uint8Array, position: number, length: number): Uint8Array {
    const probe = position + length === this.#size ? 1 : 0;
    return readFully(fd, buffer.subarray(0, length + probe), position, length);
  }

  #lookForChange(): ArchiveError | undefined {
    const old = this.#stats;
    let now: fs.BigIntStats;
    try {
      now = this.#using(statusOf);
    } catch (error) {
      return ioError("tell whether the file changed while it was read", error);
    }
    if (now.mtimeNs !== old.mtimeNs || now.size !== old.size) {
      return new FileChanged("changed", "what is stored may mix the old and the new");
    }
    // A writer may put the time back, as "cp -p" does. A rename looks the same, so this is no proof.
    if (now.ctimeNs !== old.ctimeNs && STATUS.every((field) => now[field] === old[field])) this.#report.doubt();
    return undefined;
  }

  /** Once the walk has moved on, the file is open only for a moment, so a reader that gives up leaks nothing. */
  #using<T>(use: (fd: number) => T): T {
    if (this.#fd !== undefined) return use(this.#fd);
    try {
      return use(this.open());
    } finally {
      this.close();
    }
  }
}

/** The file was read without fault, but did not stay as it was. */
export class FileChanged extends ArchiveError {
  constructor(how: string, outcome: string) {
    super("io", `the file ${how} while it was read; ${outcome}`);
  }
}
