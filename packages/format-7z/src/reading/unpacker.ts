import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, type Chunks, type Manner, type ReadContext, type Source } from "@raft-archive/core";
import { checksumMismatch, copyError } from "@raft-archive/kit";
import { Keyring } from "../aes.ts";
import { AES } from "../layout.ts";
import type { FoldersAhead } from "./ahead/index.ts";
import type { Folder, Span } from "./folders.ts";
import { checkSupported } from "./methods.ts";
import { openFolder, type Workshop } from "./pipeline.ts";
import { Locksmith } from "./unlock.ts";

/**
 * Gives out the contents of folders. Between two contents the decoder is parked where it stopped, so reading in
 * order decodes a folder once. Reading backwards, or two contents at a time, starts another decoder.
 */
export class Unpacker {
  readonly #workshop: Workshop;
  readonly #locksmith: Locksmith;
  /** How far a folder can be decoded, so that the entries behind a fault do not each decode up to it. */
  readonly #faults = new Map<Folder, { position: number; error: ArchiveError }>();
  #ahead?: FoldersAhead;
  #parked?: { folder: Folder; output: Source };
  #mayPark = true;

  constructor(data: Source, context: ReadContext) {
    this.#workshop = { data, context, keyring: new Keyring(context) };
    this.#locksmith = new Locksmith(this.#workshop);
    context.defer?.(() => {
      this.#mayPark = false;
      return this.close();
    });
  }

  /** One content, verified. `path` is undefined for the header. */
  read(folder: Folder, span: Span, path?: string): Chunks {
    const output = this.#parked?.folder === folder ? this.#parked.output : undefined;
    const isDecoded = output?.position === span.offset && output.buffered >= span.size;
    if (!isDecoded || span === folder.contents.at(-1)) return this.#decode(folder, span, path);
    const bytes = output.window.subarray(0, span.size);
    output.consume(span.size);
    if (span.crc !== undefined && crc32(bytes) !== span.crc) throw checksumMismatch();
    return [bytes];
  }

  /** Whether anything read so far was encrypted. */
  get hasDecrypted(): boolean {
    return this.#locksmith.password !== undefined;
  }

  /** Undefined if nothing is encrypted. Otherwise it finds the password of the header, or else of `folders`. */
  encryptionOf(folders: Folder[]): Manner["encryption"] {
    const locked = folders.find(isEncrypted);
    if (!locked && this.#locksmith.password === undefined) return undefined;
    return async () => {
      if (locked && this.#locksmith.password === undefined) await (await this.#open(locked, undefined)).close();
      return { password: this.#locksmith.password ?? "", method: "aes" };
    };
  }

  /** Lets the next of `folders` be decoded while one is being read. */
  async workAhead(folders: Folder[]): Promise<void> {
    const { data, context } = this.#workshop;
    if (folders.length > 1) this.#ahead = new (await import("./ahead/index.ts")).FoldersAhead(folders, data, context);
  }

  close(): Promise<void> {
    this.#ahead?.close();
    this.#ahead = undefined;
    return this.#park(undefined);
  }

  async *#decode(folder: Folder, span: Span, path: string | undefined): AsyncGenerator<Uint8Array> {
    const isLast = span === folder.contents.at(-1);
    const fault = this.#faults.get(folder);
    if (fault && (isLast || span.offset + span.size > fault.position)) throw copyError(fault.error);
    let output: Source | undefined;
    let crc = 0;
    try {
      output = this.#takeParked(folder, span) ?? (await this.#open(folder, path));
      await output.skipTo(span.offset);
      for await (const chunk of output.chunks(span.size)) {
        crc = crc32(chunk, crc);
        yield chunk;
      }
      if (isLast) await output.fill(1);
    } catch (error) {
      if (!(error instanceof ArchiveError) || error.code === "io") throw error;
      // A decoder's offset means nothing outside it.
      error.offset = undefined;
      this.#faults.set(folder, { position: output ? output.position + output.buffered : 0, error: copyError(error) });
      throw copyError(error);
    } finally {
      if (output && !output.failure && !isLast && this.#mayPark) await this.#park({ folder, output });
      else await output?.close();
    }
    if (span.crc !== undefined && crc !== span.crc) throw checksumMismatch();
  }

  async #open(folder: Folder, path: string | undefined): Promise<Source> {
    folder.coders.forEach(checkSupported);
    if (isEncrypted(folder)) return this.#locksmith.open(folder, path);
    return openFolder(folder, this.#workshop, { decoded: await this.#ahead?.decodedFor(folder) });
  }

  #takeParked(folder: Folder, span: Span): Source | undefined {
    const parked = this.#parked;
    if (parked?.folder !== folder || parked.output.position > span.offset) return undefined;
    this.#parked = undefined;
    return parked.output;
  }

  async #park(decoder: { folder: Folder; output: Source } | undefined): Promise<void> {
    const displaced = this.#parked;
    this.#parked = decoder;
    await displaced?.output.close();
  }
}

function isEncrypted({ coders }: Folder): boolean {
  return coders.some(({ method }) => method === AES);
}
