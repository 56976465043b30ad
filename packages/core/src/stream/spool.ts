import { type Chunks, concat, copyOf } from "../base/bytes.ts";
import { threshold } from "../base/rehearsal.ts";
import type { Seekable } from "./random-access.ts";
import { Sink } from "./sink.ts";
import { Source } from "./source.ts";

/** A temporary file that disappears on closing. */
export interface ScratchFile extends Seekable {
  append(bytes: Uint8Array): void;
  close(): void;
}

const MOST_IN_MEMORY = 8 * 1024 * 1024;

/** Bytes that are written once and then read at will: in memory while few, then in a scratch file. */
export class Spool {
  readonly sink: Sink = Sink.lending((chunk) => this.#store(chunk));

  readonly #createFile?: () => ScratchFile;
  readonly #onRelease: () => void;
  #chunks: Uint8Array[] = [];
  #file?: ScratchFile;

  constructor(createFile: (() => ScratchFile) | undefined, onRelease: () => void) {
    this.#createFile = createFile;
    this.#onRelease = onRelease;
  }

  /** Appends `chunks`, and returns all that has been written as a seekable source. */
  async toSource(chunks: Chunks = []): Promise<Source> {
    await this.sink.writeAll(chunks);
    await this.sink.flush();
    return new Source(this.#file ?? concat(this.#chunks));
  }

  release(): void {
    this.#file?.close();
    this.#file = undefined;
    this.#chunks = [];
    this.#onRelease();
  }

  #store(chunk: Uint8Array): void {
    if (this.sink.position <= threshold(MOST_IN_MEMORY) || !this.#createFile)
      return void this.#chunks.push(copyOf(chunk));
    this.#file ??= this.#createFile();
    for (const held of [...this.#chunks.splice(0), chunk]) this.#file.append(held);
  }
}
