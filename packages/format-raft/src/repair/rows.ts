import type { Limits, Source } from "@raft-archive/core";
import { type Steps, wait } from "@raft-archive/core/contract";
import { decodeLatin1 } from "@raft-archive/kit";
import { isSpace, isUnknownSize, isWhole, lengthOf, NUL, sizeIn } from "../lines.ts";
import { isSignature } from "../signature.ts";

/** A line, by what it could be in the grammar. One that is too long for a name comes as several rows. */
export interface Row {
  start: number;
  /** Where its line ending starts. */
  textEnd: number;
  end: number;
  kind: "empty" | "spaces" | "size" | "signature" | "padding" | "text" | "other";
  /** Of a "size" row, unless it says "?". */
  size?: number;
}

export function isHeader(name: Row, size: Row | undefined): boolean {
  return size?.kind === "size" && !["empty", "padding", "other"].includes(name.kind);
}

/** A seekable raft file as lines. */
export class Rows {
  readonly size: number;

  readonly #source: Source;
  readonly #longest: number;
  readonly #crlf: boolean;

  constructor(source: Source, limits: Limits, crlf: boolean) {
    this.size = source.size;
    this.#source = source;
    this.#longest = limits.nameLength + 2;
    this.#crlf = crlf;
  }

  /** From `start` to the end of its line. */
  *at(start: number): Steps<Row | undefined> {
    if (start >= this.size) return undefined;
    this.#source.seek(start);
    const line = this.#source.look(yield* wait(this.#source.fillLine(this.#longest)));
    const length = lengthOf(line, this.#crlf);
    const size = sizeIn(line, this.#crlf);
    const end = start + line.length;
    const isSize = isWhole(line) && (size !== undefined || isUnknownSize(line, this.#crlf));
    return {
      start,
      textEnd: start + length,
      end,
      size,
      kind: isSize ? "size" : kindOf(line, length, end === this.size),
    };
  }

  /** The few bytes before `position`, with any CRLF as LF. */
  *before(position: number): Steps<string> {
    const length = Math.min(position, 6);
    const text = decodeLatin1(yield* wait(this.#source.readAt(position - length, length)));
    return this.#crlf ? text.replaceAll("\r\n", "\n") : text;
  }
}

function kindOf(line: Uint8Array, length: number, isLast: boolean): Row["kind"] {
  if (length === 0) return "empty";
  if (line[0] === NUL) {
    const rest = line.findIndex((byte) => byte !== NUL);
    return rest < 0 || (rest === length && isLast) || isSignature(line.subarray(rest)) ? "padding" : "other";
  }
  if (isSpace(line[0]) && line.subarray(0, length).every(isSpace)) return "spaces";
  if (!isWhole(line)) return "other";
  return isSignature(line) ? "signature" : "text";
}
