// An initramfs is a row of archives, each plain or compressed in its own way. To the filter of one, the next is junk.
import { concat, NO_BYTES } from "../base/bytes.ts";
import { copied } from "../endpoints/caller-streams.ts";
import type { ReadContext, ReadFilter } from "../plugin/plugin.ts";
import type { Registry } from "../plugin/registry.ts";
import { borrower, isBorrower } from "../stream/lending.ts";
import type { Source } from "../stream/source.ts";

const HEAD_SIZE = 512;

/** Whether decoded bytes that start with `head` may have further parts behind them. */
type IsPart = (head: Uint8Array) => boolean;

interface PartContext extends ReadContext {
  passesRest?(): boolean;
}

/** Tells a filter to leave what follows its stream unread, and not to warn of it. */
export function passesRest(context: PartContext): boolean {
  return context.passesRest?.() ?? false;
}

/** The registry with filters that, after decoding a part, pass the rest of their input on as it is. */
export function passingRest(registry: Registry, isPart: IsPart): Registry {
  const filters = registry.filters.map((filter) => ({
    ...filter,
    async loadReader(): Promise<ReadFilter> {
      const read = await filter.loadReader();
      const withRest: ReadFilter = (source, context) => readWithRest(read, source, context, isPart);
      return isBorrower(read) ? borrower(withRest) : withRest;
    },
  }));
  return { ...registry, filters };
}

async function* readWithRest(
  read: ReadFilter,
  source: Source,
  context: ReadContext,
  isPart: IsPart,
): AsyncGenerator<Uint8Array> {
  let head = NO_BYTES;
  const partContext: PartContext = { ...context, passesRest: () => isPart(head) };
  for await (const chunk of read(source, partContext)) {
    if (head.length < HEAD_SIZE) head = concat([head, chunk.subarray(0, HEAD_SIZE - head.length)]);
    yield chunk;
  }
  // Copies, as the source may have its chunks on loan.
  if (isPart(head)) yield* copied(source.chunks());
}
