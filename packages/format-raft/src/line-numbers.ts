import type { MaybePromise, ReadContext, Source } from "@raft-archive/core";
import { LF } from "./lines.ts";

// No editor holds more, and a message is not worth reading gigabytes for.
const FURTHEST = 256 * 1024 * 1024;

/** Finds lines for messages by reading the file a second time, so that a sound file costs nothing. */
export class LineNumbers {
  readonly #context: ReadContext;
  readonly #reopen: () => MaybePromise<Source | undefined>;
  #source?: Source;
  #line = 1;

  constructor(context: ReadContext, reopen: () => MaybePromise<Source | undefined>) {
    this.#context = context;
    this.#reopen = reopen;
  }

  /** " on line 7", or nothing where that cannot be known. */
  async on(offset: number): Promise<string> {
    const line = offset <= FURTHEST && (await this.at(offset).catch(() => undefined));
    return line ? ` on line ${line}` : "";
  }

  /** It carries on from the last answer, so offsets that rise take one pass in all. */
  async at(offset: number): Promise<number | undefined> {
    if (!this.#source || this.#source.position > offset) [this.#source, this.#line] = [await this.#reopen(), 1];
    if (!this.#source) return undefined;
    for await (const chunk of this.#source.lend(offset - this.#source.position)) {
      for (let at = chunk.indexOf(LF); at >= 0; at = chunk.indexOf(LF, at + 1)) this.#line++;
      await this.#context.pace();
    }
    return this.#line;
  }
}
