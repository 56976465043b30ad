import { NO_BYTES } from "../base/bytes.ts";
import type { MaybePromise, Series } from "../base/driver.ts";
import type { Item } from "../plugin/plugin.ts";
import { Source } from "../stream/source.ts";
import type { Opening } from "./opening.ts";

/** All that the lookup knows of an archive. */
export interface Listing {
  /** The items afresh, from the first. If the format has `randomAccess`, this is called once. */
  items(): Series<Item>;
}

/** `decoded` gives the opening's bytes from their start. They are spooled unless they can seek or be entered. */
export async function openListing(opening: Opening, decoded: () => MaybePromise<Source>): Promise<Listing> {
  const context = { ...opening.context, tellManner: undefined };
  const entered = await (await opening.entrance())?.readAnywhere();
  const read = entered ? opening.guard(entered) : opening.read;
  const source = entered ? new Source(NO_BYTES) : await context.seekable(await decoded());
  return { items: () => read(source.slice(0), context) };
}
