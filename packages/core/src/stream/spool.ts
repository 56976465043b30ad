import { type Chunks, concat } from "../base/bytes.ts";
import { Sink } from "./sink.ts";
import { type RandomAccess, Source } from "./source.ts";

/** A temporary file that disappears on closing. */
export interface ScratchFile extends RandomAccess {
  append(bytes: Uint8Array): void;
  close(): void;
}

const MOST_IN_MEMORY = 8 * 1024 * 1024;

/** Bytes that are written once and then read at will: in memory while few, then in a scratch file. */
export class Spool {
  readonly sink: Sink = new Sink((chunk) => this.#store(chunk));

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
    this.#chunks.push(chunk);
    if (this.sink.position <= MOST_IN_MEMORY || !this.#createFile) return;
    this.#file ??= this.#createFile();
    for (const held of this.#chunks.splice(0)) this.#file.append(held);
  }
}
