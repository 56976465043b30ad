import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import type { DeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import {
  ArchiveError,
  type Chunks,
  checkLimit,
  type Entry,
  type Item,
  type ReadContext,
  Source,
} from "@raft-archive/core";
import { copyOf, drain, watch } from "@raft-archive/core/contract";
import { collectLinkTarget, inArchiveTerms } from "@raft-archive/kit";
import { FLAG, WRAP } from "../layout.ts";
import type { Decryption } from "./encryption/index.ts";
import { codePageHint } from "./encryption/spellings.ts";
import { couldHaveWrapped, type Header, methodOf, statesCrc } from "./header.ts";
import { decompressorFor } from "./methods.ts";
import { decodeLinkTarget } from "./names.ts";

type Tap = (chunk: Uint8Array) => void;

/** Turns entries' data into their content: decrypts, decompresses and verifies. */
export class ContentDecoder {
  readonly #archive: Source;
  readonly #engine: DeflateEngine;
  readonly #context: ReadContext;
  /** Passwords that have opened a whole entry, and the bytes that they did it as. */
  readonly #proven = new Map<string, Uint8Array>();

  constructor(archive: Source, engine: DeflateEngine, context: ReadContext) {
    this.#archive = archive;
    this.#engine = engine;
    this.#context = context;
  }

  /** The bytes of the first password that has opened a whole entry. */
  get provenPassword(): Uint8Array | undefined {
    return this.#proven.values().next().value;
  }

  /**
   * `stored` holds the entry's data and no more. A descriptor may complete `header` as late as the end of it.
   * `onData` sees the data between decryption and decompression.
   */
  async *decode(header: Header, stored: Source, path: string, onData?: Tap): AsyncGenerator<Uint8Array> {
    let decryption: Decryption | undefined;
    try {
      if (header.flags & FLAG.encrypted) {
        const { decrypt } = await import("./encryption/index.ts");
        decryption = await decrypt(header, stored, path, this.#proven, this.#context);
      }
      const plain = decryption ? new Source(decryption.chunks) : stored;
      const data = onData ? new Source(watch(plain.lend(), { see: onData })) : plain;
      const decompress = decompressorFor(methodOf(header));
      const size = header.sizeIsOpen ? undefined : header.size;
      // Some writers store an empty file as no bytes at all, whatever method they name.
      const content = (await data.fill(1))
        ? await decompress({ data, size, flags: header.flags, limits: this.#context.limits, engine: this.#engine })
        : [];
      yield* verified(content, header, data);
      if (decryption) this.#proven.set(decryption.password, decryption.spelling);
    } catch (error) {
      throw this.#explain(error, decryption);
    }
  }

  /** The data, decrypted but still compressed. It is decoded on the way, and ends only once that has verified it. */
  async *copy(
    header: Header,
    stored: Source,
    path: string,
    count: (length: number) => void,
  ): AsyncGenerator<Uint8Array> {
    const waiting: Uint8Array[] = [];
    let waitingLength = 0;
    const keep: Tap = (data) => {
      waiting.push(copyOf(data));
      waitingLength += data.length;
      checkLimit(this.#context.limits, "decoderMemory", waitingLength);
    };
    for await (const content of this.decode(header, stored, path, keep)) {
      count(content.length);
      waitingLength = 0;
      yield* waiting.splice(0);
      await this.#context.pace();
    }
    yield* waiting;
  }

  /** Reads a symbolic link's target from its content. A failure is that entry's alone. */
  async completeLink(entry: Entry, header: Header, content: Chunks): Promise<Item> {
    try {
      const target = await collectLinkTarget(content, this.#context.limits);
      entry.linkTarget = decodeLinkTarget(target, header, this.#context);
      return { entry };
    } catch (error) {
      if (!(error instanceof ArchiveError) || error.code === "io" || error === this.#archive.failure) throw error;
      return { entry, error };
    }
  }

  #explain(error: unknown, decryption: Decryption | undefined): unknown {
    if (!(error instanceof ArchiveError) || error === this.#archive.failure) return error;
    if (!["corrupt", "checksum", "truncated"].includes(error.code)) return error;
    if (decryption?.weakCheck && !this.#proven.has(decryption.password)) {
      return new ArchiveError("password", "wrong password, or the encrypted data is damaged", {
        cause: error,
        hint: codePageHint(decryption.password),
      });
    }
    return inArchiveTerms(error);
  }
}

/** Passes content on and checks it against `header`, after reading what is left of `data`, where a MAC may wait. */
export async function* verified(content: Chunks, header: Header, data?: Source): AsyncGenerator<Uint8Array> {
  const hasCrc = statesCrc(header);
  let crc = 0;
  let size = 0;
  for await (const chunk of content) {
    size += chunk.length;
    if (size > header.size && !header.sizeIsOpen) throw tooLong(header);
    if (hasCrc) crc = crc32(chunk, crc);
    yield chunk;
  }
  await drain(data?.lend() ?? []);
  if (size !== header.size && !(header.sizeIsOpen && size % WRAP === header.size)) {
    throw mismatch(`the content has ${size} bytes instead of ${header.size}`);
  }
  if (hasCrc && crc !== header.crc) throw mismatch(`its CRC-32 is ${hex(crc)} instead of ${hex(header.crc)}`);
}

function tooLong(header: Header): ArchiveError {
  const error = mismatch(`the content is longer than its stated ${header.size} bytes`);
  if (couldHaveWrapped(header)) {
    error.hint = "If the file is over 4 GiB and was zipped without Zip64, as macOS does, --stream (stream) reads it.";
  }
  return error;
}

function mismatch(detail: string): ArchiveError {
  return new ArchiveError("checksum", `checksum mismatch, the entry is damaged: ${detail}`);
}

function hex(crc: number): string {
  return crc.toString(16).padStart(8, "0");
}
