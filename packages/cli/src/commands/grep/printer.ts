import { decodeText, encodeText } from "@raft-archive/core";
import { printable } from "../../terminal/display.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import { grown } from "./lines.ts";

const FIRST_SIZE = 64 * 1024;

/** Gathers grep's output, so that a search need not wait for each line. */
export class Printer {
  readonly #terminal: Terminal;
  readonly #separatesGroups: boolean;
  #buffer: Buffer = Buffer.allocUnsafe(FIRST_SIZE);
  #length = 0;
  #path = "";
  /** The path as it is shown. Most files never need it. */
  #name?: Uint8Array;
  #hasGroup = false;

  constructor(terminal: Terminal, separatesGroups: boolean) {
    this.#terminal = terminal;
    this.#separatesGroups = separatesGroups;
  }

  beginFile(path: string): void {
    this.#path = path;
    this.#name = undefined;
  }

  beginGroup(): void {
    if (this.#separatesGroups && this.#hasGroup) this.#putAscii("--\n");
    this.#hasGroup = true;
  }

  /** The file's name, with some ASCII after it. */
  name(rest: string): void {
    this.#name ??= encodeText(this.#terminal.paint("cyan", printable(this.#path)));
    this.#put(this.#name);
    this.#putAscii(rest);
  }

  line(bytes: Uint8Array, mark: string, number: number | undefined): void {
    this.name(number === undefined ? mark : mark + number + mark);
    this.#put(this.#terminal.outputIsTerminal ? harmless(bytes) : bytes);
  }

  flush(): Promise<void> | undefined {
    const length = this.#length;
    this.#length = 0;
    return length > 0 ? this.#terminal.write(this.#buffer.subarray(0, length)) : undefined;
  }

  #put(bytes: Uint8Array): void {
    this.#reserve(bytes.length);
    this.#buffer.set(bytes, this.#length);
    this.#length += bytes.length;
  }

  #putAscii(text: string): void {
    this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) this.#buffer[this.#length++] = text.charCodeAt(i);
  }

  #reserve(more: number): void {
    const needed = this.#length + more;
    if (needed > this.#buffer.length) this.#buffer = grown(this.#buffer, this.#length, 2 * needed);
  }
}

function harmless(line: Uint8Array): Uint8Array {
  const text = decodeText(line).replace(/\r\n$/, "\n");
  return encodeText(text.replace(/[^\n\t]+/g, printable));
}
