// Lists of names or patterns, as programs print them and as people save them.
import fs from "node:fs";
import { ArchiveError, decodeText, encodeText, hasMagic, Source } from "@raft-archive/core";
import { collect, concat, hasRawBytes, ioError } from "@raft-archive/core/internal";
import { decodeAsSaved, onDisk } from "@raft-archive/disk/internal";
import { type Arguments, usageError } from "../../command-line/arguments.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import { unescaped } from "./listing.ts";

const [NUL, NEWLINE] = encodeText("\0\n");
const LONGEST_NAME = 65_536;
const PLAIN_NAME = /^(?![ "'])[ -[\]-~]*[!-[\]-~]$/;

/** True also of a symbolic link that leads nowhere. */
export function exists(location: string): boolean {
  try {
    return fs.lstatSync(onDisk(location), { throwIfNoEntry: false }) !== undefined;
  } catch {
    return false;
  }
}

/** A file, or standard input for "-". With --null each name ends in a NUL, and is taken exactly. */
export class NameList {
  readonly #file: string;
  readonly #what: string;
  #isExact: boolean;
  readonly #encoding?: string;
  readonly #terminal: Terminal;

  constructor(file: string, args: Arguments, terminal: Terminal, isExact: boolean = args.has("null")) {
    this.#file = file;
    this.#what = file === "-" ? "the names on standard input" : `the names in "${file}"`;
    this.#isExact = isExact;
    this.#encoding = args.text("encoding");
    this.#terminal = terminal;
  }

  /** Paths, as they arrive. Blanks and CRs can be part of a name, so a line is cleaned only if it names no file. */
  async *paths(isThere: (path: string) => boolean): AsyncGenerator<string> {
    for await (const line of this.#lines(false)) {
      if (this.#isExact || PLAIN_NAME.test(line) || isThere(line)) yield line;
      else {
        for (const spellings of spellingsOf(line)) {
          const forms = spellings.flatMap((one) => [one, one.normalize("NFC"), one.normalize("NFD")]);
          const found = forms.find(isThere);
          if (found === undefined) this.#checkEncoding(line);
          yield found ?? spellings[0].trim();
        }
      }
    }
  }

  /** Each pattern as it stands, and then without the blanks around it. */
  async *patterns(): AsyncGenerator<string[]> {
    for await (const line of this.#lines(true)) {
      if (!this.#isExact) this.#checkEncoding(line);
      yield* this.#isExact ? [[line]] : spellingsOf(line);
    }
  }

  #checkEncoding(line: string): void {
    if (!hasRawBytes(line)) return;
    const mend = "If the list has another encoding, name it with --encoding.";
    this.#terminal.warn({
      message: `"${line}", among ${this.#what}, is not UTF-8 and matches only those bytes. ${mend}`,
    });
  }

  async *#lines(arePatterns: boolean): AsyncGenerator<string> {
    const source = new Source(this.#file === "-" ? process.stdin : fs.createReadStream(onDisk(this.#file)));
    try {
      // To GNU tar --null is for -T alone, so scripts pass it beside a list of patterns in lines.
      if (arePatterns && this.#isExact) this.#isExact = (await source.peek(LONGEST_NAME)).includes(NUL);
      for await (const bytes of this.#isExact ? pieces(source, NUL) : pieces(await asUtf8(source), NEWLINE)) {
        const line = this.#decode(bytes);
        if (line.includes("\0")) {
          const hint = "Pass --null if those end the names. If the list is UTF-16 or UTF-32, save it as UTF-8.";
          throw new ArchiveError("io", `${this.#what} hold NUL bytes`, { hint });
        }
        if (line) yield line;
      }
    } catch (error) {
      throw ioError(`read ${this.#what}`, error);
    } finally {
      await source.close();
    }
  }

  #decode(bytes: Uint8Array): string {
    const text = decodeText(bytes);
    if (!this.#encoding || !hasRawBytes(text)) return text;
    try {
      return new TextDecoder(this.#encoding).decode(bytes);
    } catch {
      throw usageError(`${this.#what} cannot be read as "${this.#encoding}"`, "Save the list as UTF-8.");
    }
  }
}

/**
 * For each name on a line, the texts that it may stand for: as it is, without blanks, without the quotes of
 * "Copy as path", and without the escapes of a listing. A CR ends a line too, as on the old Mac OS.
 */
export function spellingsOf(line: string): string[][] {
  return line
    .split("\r")
    .filter((part) => /[^\s\x1a]/.test(part))
    .map((part) => {
      const trimmed = part.trim();
      return [
        ...new Set([part, part.trimEnd(), trimmed, trimmed.replace(/^(["'])(.+)\1$/s, "$2"), unescaped(trimmed)]),
      ];
    });
}

/** A list in UTF-8 is read as it arrives. One with a byte-order mark is a saved file, and may be UTF-16. */
async function asUtf8(source: Source): Promise<Source> {
  const head = await source.peek(2);
  if (!["\xef\xbb", "\xff\xfe", "\xfe\xff"].some((mark) => hasMagic(head, mark))) return source;
  return new Source(encodeText(decodeAsSaved(await collect(source.chunks()))));
}

async function* pieces(source: Source, separator: number): AsyncGenerator<Uint8Array> {
  const unfinished: Uint8Array[] = [];
  for await (const chunk of source.chunks()) {
    let start = 0;
    for (let end = chunk.indexOf(separator); end >= 0; start = end + 1, end = chunk.indexOf(separator, start)) {
      yield concat([...unfinished.splice(0), chunk.subarray(start, end)]);
    }
    unfinished.push(chunk.subarray(start));
  }
  yield concat(unfinished);
}
