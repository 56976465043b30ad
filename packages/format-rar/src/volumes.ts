import { ArchiveError, type Chunks, type ReadContext, type Source } from "@raft-archive/core";
import { warnOfJoinedArchives } from "@raft-archive/kit";
import type { Checksums, FileHeader, Volume } from "./headers.ts";
import type { Keyring } from "./keys.ts";
import { Rar4Volume } from "./rar4/volume.ts";
import { Rar5Volume } from "./rar5/volume.ts";
import { readSignature, skipPadding } from "./signature.ts";
import { nextVolumeNames } from "./volume-names.ts";

/** A file's data in one volume. */
export interface Part {
  /** Works once and at once where the input cannot seek, and at any time where it can. */
  read(): Chunks;
  size: number;
  continues: boolean;
  checksums: Checksums;
  /** The volume, as a message names it. */
  volume: string;
}

/** Walks through the file headers of all volumes, whether they are files side by side or arrive joined. */
export class VolumeSet {
  readonly #context: ReadContext;
  readonly #keyring: Keyring;
  #source: Source;
  #name: string | undefined;
  #volume!: Volume;
  /** Counted from 0. */
  #number = 0;
  /** Whether another volume was read before this one. */
  #isLater = false;
  /** Whether this volume follows another in the same source. */
  #joined = false;
  #failure: unknown;
  #dataEnd: number | undefined;

  constructor(source: Source, context: ReadContext, keyring: Keyring) {
    this.#source = source;
    this.#context = context;
    this.#keyring = keyring;
    this.#name = context.name;
  }

  /** Reads the start of the volume at which the source stands. */
  async open(): Promise<this> {
    const Headers = (await readSignature(this.#source)) === 4 ? Rar4Volume : Rar5Volume;
    this.#volume = await new Headers(this.#source, this.#context, this.#keyring).open();
    this.#checkNumber();
    return this;
  }

  get solid(): boolean {
    return this.#volume.solid;
  }

  /** `midFile` says that the last file has not ended, so that there has to be another volume. */
  async nextFile(midFile: boolean): Promise<{ header: FileHeader; part: Part } | undefined> {
    await this.skipData();
    try {
      let header = await this.#volume.nextFile();
      while (!header) {
        if (!(await this.#advance(midFile))) return undefined;
        header = await this.#volume.nextFile();
      }
      return { header, part: this.#partOf(header) };
    } catch (error) {
      return this.fail(error);
    }
  }

  /** Passes what is left of the last file's data. */
  async skipData(): Promise<void> {
    if (this.#failure) throw this.#failure;
    const end = this.#dataEnd;
    this.#dataEnd = undefined;
    try {
      if (end !== undefined) await this.#source.skipTo(end);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Ends the walk for good. An offset means nothing without its volume, so that is named. */
  fail(error: unknown): never {
    if (error instanceof ArchiveError && error.offset !== undefined && this.#isLater) {
      error.message += ` (in ${this.#label})`;
    }
    this.#failure = error;
    throw error;
  }

  get #label(): string {
    return this.#name === undefined || this.#joined ? `volume ${this.#number + 1}` : `the volume "${this.#name}"`;
  }

  #partOf({ packedSize: size, continues, checksums }: FileHeader): Part {
    const source = this.#source;
    const start = source.position;
    this.#dataEnd = start + size;
    const read = (): Chunks => (source.seekable ? source.slice(start, size) : source).chunks(size);
    return { read, size, continues, checksums, volume: this.#label };
  }

  /** Moves on to the next volume. False at the end of the set. */
  async #advance(midFile: boolean): Promise<boolean> {
    this.#checkNumber();
    const { continues, numbersExtensions } = this.#volume;
    const isFollowed = (await skipPadding(this.#source, this.#context)) === "signature";
    if (!continues && !midFile) {
      if (isFollowed) warnOfJoinedArchives(this.#context, "first");
      return false;
    }
    const names = this.#name === undefined ? [] : nextVolumeNames(this.#name, numbersExtensions);
    this.#joined = isFollowed;
    if (this.#joined) this.#name = names[0];
    else if (!(await this.#openFile(names))) {
      if (continues === "perhaps" && !midFile) return false;
      throw missingVolume(names[0], this.#number + 2);
    }
    this.#number++;
    this.#isLater = true;
    await this.open();
    return true;
  }

  /** Reading may begin at any volume, but goes on from there in order. */
  #checkNumber(): void {
    const { number } = this.#volume;
    if (number === undefined || number === this.#number) return;
    if (this.#isLater) {
      throw new ArchiveError("corrupt", `${this.#label} is out of place: it is number ${number + 1} of its set`);
    }
    this.#number = number;
    const message = `this is volume ${number + 1} of a set, so the entries before it are left out`;
    this.#context.warnOnce("later-volume", message);
  }

  async #openFile(names: readonly string[]): Promise<boolean> {
    for (const name of names) {
      const source = await this.#context.openVolume(name);
      if (!source) continue;
      this.#source = source;
      this.#name = name;
      return true;
    }
    return false;
  }
}

function missingVolume(name: string | undefined, ordinal: number): ArchiveError {
  if (name !== undefined) {
    const hint = "Put all volumes in one directory, under the names that they were given.";
    return new ArchiveError("truncated", `the next volume is missing: "${name}"`, { hint });
  }
  const hint = "Open the first volume by its path, or give all volumes joined in their order.";
  return new ArchiveError("truncated", `the archive continues in volume ${ordinal}, which is missing`, { hint });
}
