import { type Chunks, encodeText, type Sink } from "@raft-archive/core";
import { escapeInOctal } from "@raft-archive/kit";

// Everything of the user's stands between single quotes and is then given to printf as a format. So the only characters
// with a meaning are ' for the shell, and \, % and a leading - for printf. Bytes outside ASCII are escaped too, since a
// shell in a multibyte locale could join one with the closing quote.
const SPECIAL = /[^ -~]|['\\%]|^-/g;

const TAB = 0x09;
const LINE_FEED = 0x0a;
const HYPHEN = 0x2d;
const ESCAPE_LENGTH = 4;
// Well within POSIX's least LINE_MAX and ARG_MAX, for a printf that is not built into the shell.
const LONGEST_LINE = 900;
const LONGEST_ARGUMENT = 3000;
const COMMAND_START = encodeText("put '");
const COMMAND_END = encodeText("'\n");

const IS_PLAIN_CONTENT = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte === TAB || byte === LINE_FEED || `x${String.fromCharCode(byte)}`.search(SPECIAL) < 0),
);

/** One shell word, on one line, that the script's `decode` turns back into `text`. */
export function quote(text: string): string {
  return `'${escapeInOctal(text, SPECIAL)}'`;
}

/** Writes content as `put` commands. Plain text stays readable. */
export async function writeContent(sink: Sink, content: Chunks): Promise<void> {
  const command = new PutCommand();
  for await (const chunk of content) {
    for (let at = command.take(chunk, 0); at < chunk.length; at = command.take(chunk, at)) {
      await sink.write(command.finish());
    }
  }
  if (!command.isEmpty) await sink.write(command.finish());
}

class PutCommand {
  readonly #bytes = new Uint8Array(LONGEST_ARGUMENT + ESCAPE_LENGTH + COMMAND_END.length);
  #length = COMMAND_START.length;
  #lineStart = 0;

  constructor() {
    this.#bytes.set(COMMAND_START);
  }

  get isEmpty(): boolean {
    return this.#length === COMMAND_START.length;
  }

  /** Adds bytes from `start` on until the command is full, and returns where it stopped. */
  take(chunk: Uint8Array, start: number): number {
    const bytes = this.#bytes;
    let length = this.#length;
    let at = start;
    for (; at < chunk.length && length < LONGEST_ARGUMENT && length - this.#lineStart < LONGEST_LINE; at++) {
      const byte = chunk[at];
      if (IS_PLAIN_CONTENT[byte] && !(byte === HYPHEN && length === COMMAND_START.length)) {
        bytes[length++] = byte;
        if (byte === LINE_FEED) this.#lineStart = length;
      } else {
        bytes[length++] = 0x5c;
        for (let shift = 6; shift >= 0; shift -= 3) bytes[length++] = 0x30 + ((byte >> shift) & 7);
      }
    }
    this.#length = length;
    return at;
  }

  /** The whole command, valid until the next `take`. */
  finish(): Uint8Array {
    this.#bytes.set(COMMAND_END, this.#length);
    const command = this.#bytes.subarray(0, this.#length + COMMAND_END.length);
    this.#length = COMMAND_START.length;
    this.#lineStart = 0;
    return command;
  }
}
