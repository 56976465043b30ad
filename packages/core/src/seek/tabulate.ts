// Makes the table of entries by reading what is being written. So it is right for any writer, and no format knows of it.
import { after, each, type MaybePromise } from "../base/driver.ts";
import { decodeText } from "../base/text.ts";
import type { ReadContext, ReadFormat, WriteContext, WriteFilter } from "../plugin/plugin.ts";
import type { Indexing } from "../plugin/seeking.ts";
import { Source } from "../stream/source.ts";
import { TableWriter } from "./table.ts";

/** Without `read`, the index has blocks alone. */
export function withIndex({ write }: Indexing, read: ReadFormat | undefined, isDemanded: boolean): WriteFilter {
  return async (sink, context) => {
    const tabulator = read && new Tabulator(read, context);
    const encoder = await write(sink, context, { isDemanded, table: async () => tabulator?.finish() });
    return { ...encoder, write: (chunk) => after(tabulator?.write(chunk), () => encoder.write(chunk)) };
  };
}

/** Hands written chunks to a reader, which pulls. */
class Tabulator {
  readonly #table: Promise<Uint8Array | undefined>;
  #deliver?: (chunk?: Uint8Array) => void;
  #next = this.#awaitChunk();
  #onTaken?: () => void;

  constructor(read: ReadFormat, context: WriteContext) {
    this.#table = this.#tabulate(read, context);
  }

  /** Waits until the reader is done with `chunk`. */
  write(chunk: Uint8Array): MaybePromise<void> {
    const deliver = this.#deliver;
    if (!deliver) return;
    return new Promise((resolve) => {
      this.#onTaken = resolve;
      deliver(chunk);
    });
  }

  finish(): Promise<Uint8Array | undefined> {
    this.#deliver?.();
    return this.#table;
  }

  async #tabulate(read: ReadFormat, context: WriteContext): Promise<Uint8Array | undefined> {
    try {
      const table = new TableWriter();
      await each(read(new Source(this.#chunks()), plainReadContext(context)), (item) => table.add(item));
      return table.finish();
    } catch {
      // What a reader refuses is for it to report, when the archive is read.
      return undefined;
    } finally {
      this.#deliver = undefined;
      this.#onTaken?.();
    }
  }

  async *#chunks(): AsyncGenerator<Uint8Array> {
    for (let chunk = await this.#next; chunk; chunk = await this.#next) {
      yield chunk;
      this.#next = this.#awaitChunk();
      this.#onTaken?.();
    }
  }

  #awaitChunk(): Promise<Uint8Array | undefined> {
    return new Promise((resolve) => {
      this.#deliver = resolve;
    });
  }
}

/** As for a reader with no options. */
function plainReadContext({ limits, pace, createSpool }: WriteContext): ReadContext {
  const silent = (): void => {};
  return {
    limits,
    pace,
    createSpool,
    warn: silent,
    warnOnce: silent,
    options: {},
    filters: [],
    passwords: new Set(),
    decodeName: decodeText,
    loadEncoding: async () => undefined,
    seekable: (source) => createSpool().toSource(source.lend()),
    unfilter: async (source) => source,
    openVolume: async () => undefined,
  };
}
