import { isUtf8 } from "node:buffer";
import { ArchiveError } from "@raft-archive/core";
import { countLines, grown, lineEnd, lineStart, NEWLINE, turnNulsToNewlines } from "./lines.ts";
import type { Matcher } from "./matcher.ts";
import type { Printer } from "./printer.ts";

/** Bytes are searched in blocks of this size, however they arrive. A NUL in a block makes it and the rest binary. */
const BLOCK = 96 * 1024;
const LONGEST_KEPT_LINE = 16 * 1024 * 1024;
const LONGEST_CHARACTER = 4;

export interface SearchOptions {
  inverts: boolean;
  /** What is wanted of a file: its lines, their count, or only whether there is any. */
  wants: "lines" | "count" | "any";
  binary: "tell" | "text" | "skip";
  numbers: boolean;
  /** Lines of context. */
  before: number;
  after: number;
}

/** Searches one content after another, in memory that does not grow with them. */
export class Search {
  /** Of the content in hand. */
  count = 0;
  /** Why some line that was selected is not shown. */
  hidden?: "binary" | "long";
  /** True once the rest of the content can change nothing. */
  isSettled = false;

  readonly #matcher: Matcher;
  readonly #printer: Printer;
  readonly #options: SearchOptions;
  /** Lines that are kept as context, then from `#start` a line's beginning, and from `#fresh` the block. */
  #buffer: Buffer = Buffer.allocUnsafeSlow(4 * BLOCK);
  #view: DataView = new DataView(this.#buffer.buffer);
  #start = 0;
  #fresh = 0;
  #end = 0;
  #isBinary = false;
  /** Where the last line that was shown ends, or -1 if that is no longer in the buffer. */
  #shown = -1;
  /** How many lines of context the last selected one is still owed. */
  #owed = 0;
  /** The number of the line that starts at `#counted`. */
  #number = 1;
  #counted = 0;
  /** Set within a line that is too long to keep. */
  #longLine?: { matches: boolean };

  constructor(matcher: Matcher, printer: Printer, options: SearchOptions) {
    this.#matcher = matcher;
    this.#printer = printer;
    this.#options = options;
  }

  begin(): void {
    this.count = this.#start = this.#fresh = this.#end = this.#owed = this.#counted = 0;
    this.isSettled = this.#isBinary = false;
    this.hidden = this.#longLine = undefined;
    this.#shown = -1;
    this.#number = 1;
  }

  /** Takes as much of `chunk` as fills a block, and returns how much that was. */
  add(chunk: Uint8Array): number {
    const piece = chunk.subarray(0, this.#fresh + BLOCK - this.#end);
    this.#buffer.set(piece, this.#end);
    this.#end += piece.length;
    if (this.#end === this.#fresh + BLOCK) {
      this.#searchBlock();
      if (!this.isSettled) this.#makeRoom();
    }
    return piece.length;
  }

  finish(): void {
    if (this.isSettled) return;
    const last = this.#end > this.#start ? this.#buffer[this.#end - 1] : NEWLINE;
    if (last !== NEWLINE && (last !== 0 || this.#options.binary === "text")) this.#buffer[this.#end++] = NEWLINE;
    this.#searchBlock();
  }

  #searchBlock(): void {
    const block = this.#buffer.subarray(this.#fresh, this.#end);
    const nul = this.#options.binary === "text" ? -1 : block.indexOf(0);
    if (nul >= 0) {
      this.#isBinary = true;
      if (this.#options.binary === "skip") {
        this.count = 0;
        this.isSettled = true;
        return;
      }
      // As in GNU grep, a NUL ends a line, or a disk image would be one.
      turnNulsToNewlines(this.#view, this.#fresh + nul, this.#end);
    }
    const lastNewline = block.lastIndexOf(NEWLINE);
    if (lastNewline < 0) return;
    if (this.#longLine) this.#endLongLine(this.#longLine.matches);
    if (!this.isSettled) this.#searchLines(this.#start, this.#fresh + lastNewline + 1);
    this.#start = this.#fresh + lastNewline + 1;
  }

  #searchLines(from: number, to: number): void {
    const { inverts } = this.#options;
    let passed = from;
    this.#matcher.each(this.#buffer.subarray(from, to), (start, end) => {
      if (inverts) this.#selectAll(passed, from + start);
      else this.#select(from + start, from + end);
      passed = from + end;
      return !this.isSettled;
    });
    if (inverts) this.#selectAll(passed, to);
    this.#showOwed(to);
  }

  #selectAll(from: number, to: number): void {
    for (let start = from; start < to && !this.isSettled; ) {
      const end = lineEnd(this.#buffer, start);
      this.#select(start, end);
      start = end;
    }
  }

  #select(start: number, end: number): void {
    const { wants, before, after } = this.#options;
    this.count++;
    if (wants === "count") return;
    if (wants === "any" || this.#isBinary) {
      if (wants === "lines") this.hidden = "binary";
      this.isSettled = true;
      return;
    }
    this.#showOwed(start);
    let context = this.#linesBack(start, before);
    if (context !== this.#shown) this.#printer.beginGroup();
    while (context < start) context = this.#show(context, lineEnd(this.#buffer, context), "-");
    this.#show(start, end, ":");
    this.#owed = after;
  }

  #showOwed(limit: number): void {
    for (; this.#owed > 0 && this.#shown < limit && !this.#isBinary; this.#owed--) {
      this.#show(this.#shown, lineEnd(this.#buffer, this.#shown), "-");
    }
  }

  #show(start: number, end: number, mark: ":" | "-"): number {
    const { binary, numbers } = this.#options;
    const line = this.#buffer.subarray(start, end);
    if (binary === "text" || isUtf8(line)) this.#printer.line(line, mark, numbers ? this.#numberAt(start) : undefined);
    else if (binary === "tell") this.hidden = "binary";
    this.#shown = end;
    return end;
  }

  /** The start of up to `count` lines before `start` that have not been shown. */
  #linesBack(start: number, count: number): number {
    let at = start;
    for (let left = count; left > 0 && at > Math.max(this.#shown, 0); left--) at = lineStart(this.#buffer, at - 1);
    return at;
  }

  #numberAt(position: number): number {
    this.#number += countLines(this.#view, this.#counted, position);
    this.#counted = position;
    return this.#number;
  }

  #makeRoom(): void {
    const isLong = this.#longLine || this.#end - this.#start > LONGEST_KEPT_LINE;
    if (isLong) this.#passLongLine();
    this.#drop(isLong ? this.#start : this.#linesBack(this.#start, this.#options.before));
    this.#fresh = this.#end;
    if (this.#end + BLOCK < this.#buffer.length) return;
    this.#buffer = grown(this.#buffer, this.#end, 4 * this.#buffer.length);
    this.#view = new DataView(this.#buffer.buffer);
  }

  #drop(length: number): void {
    if (length === 0) return;
    if (this.#options.numbers) this.#numberAt(length);
    this.#buffer.copyWithin(0, length, this.#end);
    this.#shown = Math.max(this.#shown - length, -1);
    this.#counted = 0;
    this.#start -= length;
    this.#end -= length;
  }

  /** Shows the automaton all but the last character, which may be incomplete. */
  #passLongLine(): void {
    const { automaton } = this.#matcher;
    if (!automaton) throw new ArchiveError("unsupported", "a line is too long to search with back-references");
    if (!this.#longLine) automaton.reset();
    let cut = this.#end - 1;
    while (cut > this.#end - LONGEST_CHARACTER && (this.#buffer[cut] & 0xc0) === 0x80) cut--;
    // More of them in a row than a character has: the last belongs to none.
    if ((this.#buffer[cut] & 0xc0) === 0x80) cut = this.#end - 1;
    this.#longLine = { matches: this.#longLine?.matches || automaton.scan(this.#buffer, this.#start, cut) >= 0 };
    this.#start = cut;
    this.#owed = 0;
  }

  #endLongLine(hasMatched: boolean): void {
    const { inverts, wants } = this.#options;
    const end = lineEnd(this.#buffer, this.#start);
    const matches = hasMatched || this.#matcher.automaton?.scan(this.#buffer, this.#start, end) !== -1;
    this.#longLine = undefined;
    // Its end must not be shown as a line of context.
    this.#start = this.#shown = end;
    if (matches === inverts) return;
    this.count++;
    if (wants === "lines") this.hidden = this.#isBinary ? "binary" : "long";
    this.isSettled = wants === "any";
  }
}
