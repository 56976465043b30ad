import { ArchiveError } from "@raft-archive/core";
import type { Client } from "./client.ts";
import type { Exchange } from "./exchange.ts";
import {
  hidesHeaders,
  isPartial,
  type Part,
  partOf,
  RANGE_NOT_SATISFIABLE,
  sizeInRefusal,
  type Version,
  versionOf,
  wasDecoded,
} from "./replies.ts";
import type { Reply } from "./transport.ts";

const MOST_RESUMES = 5;
const FIRST_WAIT_MS = 15;
// Less than this between drops is no progress: such a download would go on for days.
const LEAST_PROGRESS = 1024;

/** One version of a remote file, put together from as many replies as it takes. */
export class Download {
  readonly #client: Client;
  readonly #version: Version;
  /** False if our positions may count decoded bytes, so that only a whole reply can be matched with them. */
  readonly #takesRanges: boolean;
  #resumes = 0;
  #progress = 0;

  constructor(client: Client, first: Reply, size: number | undefined) {
    this.#client = client;
    this.#version = versionOf(first, size);
    this.#takesRanges = size !== undefined || !(wasDecoded(first) || hidesHeaders(first));
  }

  /** The bytes from `start` up to `end`, or to the file's end. `begun` is a reply that has already come. */
  async *range(start: number, end?: number, begun?: Exchange): AsyncGenerator<Uint8Array> {
    let position = start;
    for (let exchange = begun; position < (end ?? this.#version.size ?? Infinity); exchange = undefined) {
      try {
        const from = position;
        exchange ??= await this.#client.ask(this.#takesRanges ? { start: from, end: end ?? this.#version.size } : {});
        const { reply } = exchange;
        if (reply.status === RANGE_NOT_SATISFIABLE) return this.#checkEnd(sizeInRefusal(reply) ?? position, position);
        const part = this.#admit(reply, from);
        // A server without ranges starts again from the top.
        let at = part.start;
        for await (const chunk of exchange.chunks()) {
          if (at + chunk.length > (part.end ?? Infinity)) throw this.#fault("sent more bytes than it announced");
          const wanted = chunk.subarray(Math.max(position - at, 0), Math.max((end ?? Infinity) - at, 0));
          at += chunk.length;
          position += wanted.length;
          this.#progress += wanted.length;
          if (wanted.length > 0) yield wanted;
          if (at > (end ?? Infinity)) return;
        }
        if (at < (part.end ?? 0)) throw new Error("the answer was cut short");
        if (!isPartial(reply)) return this.#checkEnd(at, position);
        if (position === from) throw new Error("the answer was empty");
        // The server may have capped the range, so the loop asks for the rest.
        this.#resumes = 0;
      } catch (error) {
        // A connection that fails behind the last byte has cost nothing.
        if (position === end && !(error instanceof ArchiveError)) return;
        await this.#beforeResuming(error);
      } finally {
        exchange?.close();
      }
    }
  }

  /** The part that a reply holds, if it is of this version and leaves no gap at `position`. */
  #admit(reply: Reply, position: number): Part {
    const part = partOf(reply, this.#takesRanges ? position : 0);
    if (!part) throw this.#fault("sent a part of the file without a valid Content-Range");
    const known = this.#version;
    const now = versionOf(reply, part.size);
    const differs = (key: keyof Version): boolean => (now[key] ?? known[key]) !== (known[key] ?? now[key]);
    if ((["size", "etag", "modified", "encoding"] as const).some(differs)) throw this.#changed();
    if (part.start > position) throw this.#fault("sent the wrong range");
    known.size ??= part.size;
    return part;
  }

  /** The server says that the file ends at `size`, which must be where reading has got to. */
  #checkEnd(size: number, position: number): void {
    if (size !== position || size !== (this.#version.size ?? size)) throw this.#changed();
  }

  async #beforeResuming(error: unknown): Promise<void> {
    if (error instanceof ArchiveError) throw error;
    if (this.#progress >= LEAST_PROGRESS) this.#resumes = this.#progress = 0;
    const { size, etag, modified } = this.#version;
    // With nothing to tell that the file is the same, a second answer could splice two versions.
    if (++this.#resumes > MOST_RESUMES || (size ?? etag ?? modified) === undefined) {
      throw this.#client.failure(`read ${this.#client.address}, the connection was lost`, error);
    }
    await this.#client.wait(FIRST_WAIT_MS * 3 ** (this.#resumes - 1));
  }

  #changed(): ArchiveError {
    return this.#fault("changed while it was being read", "Try again.");
  }

  #fault(what: string, hint?: string): ArchiveError {
    return new ArchiveError("io", `${this.#client.address} ${what}`, { hint });
  }
}
