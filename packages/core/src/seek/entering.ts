import { each, flatten, iterate, leave, pullerOf, type Series, type Steps, wait, watch } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import { storedSize } from "../entry/sparse.ts";
import type { Item, ReadContext, ReadFormat } from "../plugin/plugin.ts";
import type { BlockFile } from "./block-file.ts";
import { WITHOUT_INDEX } from "./columns.ts";
import { agrees, type Row } from "./table.ts";

const disagreement = (entry: string | undefined): ArchiveError =>
  new ArchiveError("corrupt", "the index disagrees with the archive", { entry, hint: WITHOUT_INDEX });

/** The items of a whole read, each held to its row. */
export function heldToRows(items: Series<Item>, rows: Iterator<Row, undefined>): AsyncIterable<Item> {
  return watch(items, {
    see(item) {
      const row = rows.next().value;
      if (!row || !agrees(row, item)) throw disagreement(item.entry.path);
    },
    end() {
      const row = rows.next().value;
      if (row) throw disagreement(row.entry.path);
    },
  });
}

export class Entering {
  readonly #file: BlockFile;
  readonly #read: ReadFormat;
  readonly #context: ReadContext;
  #all?: Promise<Map<number | undefined, Item>>;

  constructor(file: BlockFile, read: ReadFormat, context: ReadContext) {
    this.#file = file;
    this.#read = read;
    // Out of its place, an entry may seem to lack what comes before and after it.
    this.#context = { ...context, warn() {}, warnOnce() {}, tellManner: undefined };
  }

  *items(rows: Iterable<Row>): Steps<void, Item> {
    for (const row of rows) {
      const { entry, error } = row.isPartial ? yield* wait(this.#find(row)) : row;
      const item: Item = { entry: { ...entry }, error, end: row.end, content: () => iterate(this.#chunks(row)) };
      if (!entry.sparse) item.part = (start, length) => iterate(this.#chunks(row, start, length));
      yield item;
    }
  }

  /** Even all of it is read as a part, as a format may check a whole content by what follows it, which is cut off here. */
  *#chunks(row: Row, start = 0, length?: number): Steps<void, Uint8Array> {
    const { entry, content, part } = yield* wait(this.#find(row));
    yield* flatten(part?.(start, length ?? storedSize(entry) ?? 0) ?? content?.() ?? []);
  }

  /** An entry that depends on what came before, as after a global pax header, is found by reading from the start. */
  async #find(row: Row): Promise<Item> {
    const alone = await this.#readAlone(row);
    if (alone && agrees(row, alone, row.start)) return alone;
    this.#all ??= this.#readAll();
    const inPlace = (await this.#all).get(row.end);
    if (inPlace && agrees(row, inPlace)) return inPlace;
    throw disagreement(row.entry.path);
  }

  async #readAlone({ start, end }: Row): Promise<Item | undefined> {
    const source = this.#file.range(start, end);
    const items = pullerOf(this.#read(source, this.#context));
    try {
      return (await items.next()).value as Item | undefined;
    } catch (error) {
      if (!(error instanceof ArchiveError) || (error.code !== "truncated" && error === source.failure)) throw error;
      return undefined;
    } finally {
      await leave(items);
    }
  }

  async #readAll(): Promise<Map<number | undefined, Item>> {
    const byEnd = new Map<number | undefined, Item>();
    await each(this.#read(this.#file.range(0, this.#file.size), this.#context), (item) => {
      checkLimit(this.#context.limits, "entries", byEnd.set(item.end, item).size);
      return this.#context.pace();
    });
    return byEnd;
  }
}
