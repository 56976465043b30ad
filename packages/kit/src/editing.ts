// What the editors of formats that are read in order share.
import { type Chunks, checkLimit, type Limits, type Sink, Source } from "@raft-archive/core";
import { concat, copyOf, flatten, iterate, type Steps, watch, zeros } from "@raft-archive/core/contract";
import { paddingFor } from "./bytes.ts";

/** Bytes that belong to no member. Zeros follow them up to a multiple of `alignment`. */
export interface Part {
  chunks: Chunks;
  alignment?: number;
}

/** For `length` zeros that ended at `end`. If they filled a block, they do so again wherever they come to lie. */
export function paddingPart(length: number, end: number, blockSize: number, least = 0): Part {
  if (end % blockSize === 0 && length < least + blockSize) return { chunks: zeros(least), alignment: blockSize };
  return { chunks: zeros(Math.max(length, least)) };
}

/** Writes the parts, and takes them off the list. */
export function* writeParts(sink: Sink, parts: Part[]): Steps {
  for (const { chunks, alignment = 1 } of parts.splice(0)) {
    yield sink.writeAll(chunks);
    yield sink.writeZeros(paddingFor(sink.position, alignment));
  }
}

/** Lets a parser read on as usual, and gives back afterwards the bytes that it took for a header. */
export class Tape {
  /** For the parser. It cannot seek, so a file and a filter's output are read alike. */
  readonly source: Source;

  readonly #limits: Limits;
  /** In order. The last is lent, until the next is pulled. */
  #pieces: { start: number; bytes: Uint8Array }[] = [];
  /** Where the bytes that are still wanted start. */
  #mark = 0;
  #seen = 0;

  constructor(input: Source, limits: Limits) {
    this.#limits = limits;
    const see = (bytes: Uint8Array): void => {
      this.#pieces.push({ start: this.#seen, bytes });
      this.#seen += bytes.length;
    };
    this.source = new Source(watch(input.lend(), { pull: () => this.#keepLatest(), see }));
  }

  /** The bytes from the last cut to `start`. Those from there to `end` are content, and are not recorded. */
  cut(start: number = this.source.position, end: number = start): Uint8Array {
    const bytes = this.recorded(start);
    this.#mark = end;
    this.#pieces = this.#pieces.filter((piece) => piece.start + piece.bytes.length > end);
    return bytes;
  }

  /** The bytes from the last cut to `end`, as far as the source has buffered them. */
  recorded(end: number): Uint8Array {
    const wanted = this.#pieces.map(({ start, bytes }) =>
      bytes.subarray(Math.max(this.#mark - start, 0), Math.max(end - start, 0)),
    );
    return wanted.length === 1 ? copyOf(wanted[0]) : concat(wanted);
  }

  #keepLatest(): void {
    const latest = this.#pieces.pop();
    if (!latest || this.#seen <= this.#mark) return;
    checkLimit(this.#limits, "decoderMemory", this.#seen - this.#mark);
    const start = Math.max(latest.start, this.#mark);
    this.#pieces.push({ start, bytes: copyOf(latest.bytes.subarray(start - latest.start)) });
  }
}

/** `head`, and then `rest`. */
export function headed(head: Uint8Array, rest: Chunks): Chunks {
  return Array.isArray(rest) ? [head, ...rest] : iterate(chained(head, rest));
}

function* chained(head: Uint8Array, rest: Chunks): Steps<void, Uint8Array> {
  yield head;
  yield* flatten(rest);
}
