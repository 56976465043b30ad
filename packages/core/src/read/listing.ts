import type { Series } from "../base/driver.ts";
import type { Item } from "../plugin/plugin.ts";
import type { Source } from "../stream/source.ts";
import type { Opening } from "./opening.ts";

/** All that the lookup knows of an archive. */
export interface Listing {
  /** The items afresh, from the first. If the format has `randomAccess`, this is called once. */
  items(): Series<Item>;
}

/** `decoded` is the opening's bytes from their start. It is spooled unless it can seek. */
export async function openListing(opening: Opening, decoded: Source): Promise<Listing> {
  const context = { ...opening.context, tellManner: undefined };
  const source = await context.seekable(decoded);
  return { items: () => opening.read(source.slice(0), context) };
}
