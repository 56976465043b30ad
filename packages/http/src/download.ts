import { ArchiveError } from "@raft-archive/core";
import type { Client } from "./client.ts";
import type { Exchange } from "./exchange.ts";
import {
  hidesHeaders,
  isPartial,
  type Part,
  partOf,
  RANGE_NOT_SATISFIABLE,
  Refusal,
  sizeInRefusal,
  wasDecoded,
} from "./replies.ts";
import type { Reply } from "./transport/transport.ts";
import { isSame, type Version, versionOf } from "./version.ts";

const MOST_RESUMES = 5;
const FIRST_WAIT_MS = 15;
// Less than this between drops is no progress: such a download would go on for days.
const LEAST_PROGRESS = 1024;

/** The server has answered a range with something else. It may still send the whole file. */
export class NoRanges extends ArchiveError {}

interface Span {
  start: number;
  /** By default the file's end. */
  end?: number;
  /** A reply that has already come. */
  begun?: Exchange;
  /** Fails with `NoRanges`, where otherwise the file would be read from its top. */
  needsRanges?: boolean;
  /** There is another way to the bytes, so nothing is tried twice or waited for long. */
  isTrial?: boolean;
}

/** One version of a remote file, put together from as many replies as it takes. */
export class Download {
  readonly #client: Client;
  readonly #version: Version;
  /** False if ranges are refused, or if our positions may count decoded bytes. */
  #takesRanges: boolean;
  #resumes = 0;
  #progress = 0;

  constructor(client: Client, first: Reply, size: number | undefined) {
    this.#client = client;
    this.#version = versionOf(first, size);
    this.#takesRanges = size !== undefined || !(wasDecoded(first) || hidesHeaders(first));
  }

  async *bytes({ start, end, begun, needsRanges, isTrial }: Span): AsyncGenerator<Uint8Array> {
    let position = start;
    for (let exchange = begun; position < (end ?? this.#version.size ?? Infinity); exchange = undefined) {
      try {
        const from = position;
        exchange ??= await this.#askAgain({ start: from, end: end ?? this.#version.size, needsRanges, isTrial });
        const { reply } = exchange;
        if (reply.status === RANGE_NOT_SATISFIABLE) return this.#checkEnd(sizeInRefusal(reply) ?? position, position);
        const part = this.#partIn(reply, from, exchange === begun);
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
        if (isTrial && position === start) throw error;
        await this.#beforeResuming(error);
      } finally {
        exchange?.close();
      }
    }
  }

  async #askAgain({ start, end, needsRanges, isTrial }: Span): Promise<Exchange> {
    if (this.#takesRanges && (start > 0 || needsRanges)) {
      const exchange = await this.#client.ask({ start, end, isTrial }).catch((error) => {
        if (!(error instanceof Refusal) || error.mayPass) throw error;
      });
      if (exchange && !(needsRanges && !isPartial(exchange.reply))) return exchange;
      exchange?.close();
      this.#takesRanges = false;
    }
    if (needsRanges) throw new NoRanges("io", `${this.#client.address} does not answer requests for a range`);
    return this.#client.ask({}).catch((error) => {
      if (error instanceof Refusal && !error.mayPass) {
        error.message += " when it was asked a second time";
        error.hint = "The link may work only once, or may have expired. Download the file first.";
      }
      throw error;
    });
  }

  /** The part that a reply holds, if it is of this version and leaves no gap at `position`. */
  #partIn(reply: Reply, position: number, isFirst: boolean): Part {
    const part = partOf(reply, this.#takesRanges ? position : 0);
    if (!part) throw this.#fault("sent a part of the file without a valid Content-Range");
    const same = isFirst || isSame(this.#version, versionOf(reply, part.size));
    if (same === undefined) throw this.#fault("does not say that a later answer is of the same file");
    if (!same) throw this.#changed();
    if (part.start > position) throw this.#fault("sent the wrong range");
    this.#version.size ??= part.size;
    return part;
  }

  /** The server says that the file ends at `size`, which must be where reading has got to. */
  #checkEnd(size: number, position: number): void {
    if (size !== position || size !== (this.#version.size ?? size)) throw this.#changed();
  }

  async #beforeResuming(error: unknown): Promise<void> {
    if (error instanceof ArchiveError) throw error;
    if (this.#progress >= LEAST_PROGRESS) this.#resumes = this.#progress = 0;
    const { proof } = this.#version;
    if (++this.#resumes > MOST_RESUMES || !proof) {
      const failure = this.#client.failure(`read ${this.#client.address}, the connection was lost`, error);
      if (!proof) failure.hint = "The server gives no strong ETag or date, so the rest might be of another version.";
      throw failure;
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
