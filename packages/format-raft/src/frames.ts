import { ArchiveError, type Chunks, decodeText, type ReadContext, type Source } from "@raft-archive/core";
import {
  concat,
  copyOf,
  drain,
  flatten,
  iterate,
  NO_BYTES,
  type Steps,
  wait,
  watch,
} from "@raft-archive/core/contract";
import { BadHeader, type Header, readHeader } from "./headers.ts";
import type { LineNumbers } from "./line-numbers.ts";
import { isPlainBoundary, isSpace, LF } from "./lines.ts";
import { doubtAbout, type Follower, LONGEST_GAP, newlinesIn, REPAIR_HINT, TAIL_LENGTH } from "./stale.ts";

/**
 * Reads the grammar alone: header, content, blank lines. It knows nothing of metadata.
 * Only what follows a content shows that its size is right, so a content ends once the next header has been seen.
 */
export class FrameReader {
  readonly #source: Source;
  readonly #context: ReadContext;
  readonly #crlf: boolean;
  readonly #lines: LineNumbers;
  #previous?: Header;
  #current?: Header;
  /** The current frame, until a glance at the buffer shows that it ends well. */
  #unchecked?: Header;
  #tail = NO_BYTES;
  /** What a closer look has found behind it. */
  #ahead?: { header?: Header; error?: unknown };

  constructor(source: Source, context: ReadContext, crlf: boolean, lines: LineNumbers) {
    this.#source = source;
    this.#context = context;
    this.#crlf = crlf;
    this.#lines = lines;
  }

  /** Skips what is left of the last content, and stops at the start of the next. */
  *next(): Steps<Header | undefined> {
    const source = this.#source;
    const last = this.#current;
    if (this.#unchecked && !this.#ahead) yield* this.#skip(this.#unchecked);
    if (this.#ahead?.error) throw this.#ahead.error;
    let header = this.#ahead?.header;
    try {
      if (last && !this.#ahead) source.consume(endOf(last) - source.position);
      if (!this.#ahead) header = yield* readHeader(source, this.#context.limits, this.#crlf);
    } catch (error) {
      throw yield* wait(this.#explainHeader(error));
    }
    this.#ahead = undefined;
    this.#tail = NO_BYTES;
    this.#previous = last;
    this.#current = header;
    this.#unchecked = header && !isPlainBoundary(source.look(), header.size) ? header : undefined;
    if (header?.hasStraySpaces) {
      this.#context.warn("trailing-space", "the spaces that end the name were kept as part of it", nameOf(header));
    }
    return header;
  }

  /** It fails at its end if the size proves stale. If the source can seek, it can also be read out of turn. */
  content(header: Header): Chunks {
    const isDue = header === this.#unchecked && this.#source.position === header.contentStart;
    return isDue ? iterate(this.#read(header)) : this.#source.lendFrom(header.contentStart, header.size);
  }

  *#skip(frame: Header): Steps {
    const source = this.#source;
    try {
      if (source.seekable) source.seek(endOf(frame));
      else {
        yield source.skipTo(Math.max(source.position, endOf(frame) - TAIL_LENGTH));
        yield drain(this.#lendRest(frame));
      }
    } catch (error) {
      throw yield* wait(this.#explainContent(error, frame));
    }
    yield* this.#check(frame, true);
  }

  *#read(frame: Header): Steps<void, Uint8Array> {
    try {
      yield* flatten(this.#lendRest(frame));
    } catch (error) {
      throw yield* wait(this.#explainContent(error, frame));
    }
    yield* this.#check(frame, false);
  }

  /** A stream cannot go back for a content's tail, so that is kept as it passes. */
  #lendRest(frame: Header): Chunks {
    const source = this.#source;
    const chunks = source.lend(endOf(frame) - source.position);
    const see = (chunk: Uint8Array): void => {
      if (source.position <= endOf(frame) - TAIL_LENGTH) return;
      this.#tail = copyOf(concat([this.#tail, chunk.subarray(-TAIL_LENGTH)]));
    };
    return source.seekable ? chunks : watch(chunks, { see });
  }

  *#check(frame: Header, mustGoOn: boolean): Steps {
    const source = this.#source;
    let gap = NO_BYTES;
    let follower: Follower;
    try {
      yield* wait(source.fill(2));
      if (isPlainBoundary(source.look(), 0)) this.#unchecked = undefined;
      if (!this.#unchecked || (!mustGoOn && this.#isPaused())) return;
      gap = yield* wait(source.peek(LONGEST_GAP));
      const header = yield* readHeader(source, this.#context.limits, this.#crlf);
      this.#ahead = { header };
      follower = header?.start === endOf(frame) ? "header" : isSpace(gap[0]) ? "spaces" : "end";
    } catch (error) {
      this.#ahead = { error: yield* wait(this.#explainHeader(error)) };
      const isText = error instanceof BadHeader || (error instanceof ArchiveError && error.code === "limit");
      const newlines = newlinesIn(gap, this.#crlf);
      // The content is whole, and the failure is the next entry's.
      if (!isText || (newlines > 1 && error instanceof BadHeader && error.isUnfinished)) return;
      if (newlines > 0) this.#fail(error);
      follower = "text";
    }
    const length = Math.min(frame.size, TAIL_LENGTH);
    const tail = source.seekable ? yield* wait(source.readAt(endOf(frame) - length, length)) : this.#tail;
    const doubt = doubtAbout(tail, gap, follower, this.#crlf);
    if (!doubt) return;
    const message = `the size${yield* wait(this.#lines.on(frame.contentStart - 1))} ${doubt.problem}`;
    if (doubt.warning) return this.#context.warn(doubt.warning, message, nameOf(frame));
    this.#fail(new ArchiveError("corrupt", message, { entry: nameOf(frame), offset: endOf(frame), hint: REPAIR_HINT }));
  }

  /** The writer of a live stream may send no more until this entry has been answered. */
  #isPaused(): boolean {
    const source = this.#source;
    if (source.seekable || this.#context.filters.length > 0) return false;
    return source.buffered === 2 && source.look().every((byte) => byte === LF);
  }

  /** Nothing behind a stale size can be trusted, so it ends the archive. */
  #fail(error: unknown): never {
    this.#ahead = { error };
    this.#source.failure = error;
    throw error;
  }

  async #explainHeader(error: unknown): Promise<unknown> {
    if (!(error instanceof BadHeader)) return error;
    error.message += `${await this.#lines.on(error.offset ?? 0)}${after(this.#current)}`;
    error.hint = REPAIR_HINT;
    return error;
  }

  async #explainContent(error: unknown, frame: Header): Promise<unknown> {
    if (!(error instanceof ArchiveError) || error.code !== "truncated" || error.entry !== undefined) return error;
    error.entry = nameOf(frame);
    error.message += ` for the size${await this.#lines.on(frame.contentStart - 1)}${after(this.#previous)}`;
    error.hint = `${error.hint ?? ""} ${REPAIR_HINT}`.trimStart();
    return error;
  }
}

const endOf = (header: Header): number => header.contentStart + header.size;

const nameOf = (header: Header): string => decodeText(header.name);

const after = (header: Header | undefined): string => (header ? ` (after the entry "${nameOf(header)}")` : "");
