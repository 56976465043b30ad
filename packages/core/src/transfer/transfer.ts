import { ArchiveError, blame } from "../base/errors.ts";
import type { ArchiveEntry } from "../entry/archive-entry.ts";
import { type Entry, tidyPath, truePath } from "../entry/entry.ts";
import type { Reader } from "../read/reader.ts";
import type { Writer } from "../write/writer.ts";
import { mapper } from "./mapping.ts";
import { Selection, type SelectionOptions, withPrefix } from "./select.ts";

/** Takes one entry under the name that selection gave it. `origin` has the content. False means that it was passed over. */
export type Consume<Origin = ArchiveEntry> = (entry: Entry, origin: Origin) => Promise<boolean | void>;

export interface Producer<Origin = ArchiveEntry> extends AsyncIterable<Origin> {
  /** Finds the content of a hard link that has to stand alone. */
  resolveLink?(link: Origin): Promise<Origin | undefined>;
}

export interface TransferOptions<Origin = ArchiveEntry> extends SelectionOptions {
  /** Without it, hard links are passed on as they stand, as a listing wants them. */
  resolveLink?: Producer<Origin>["resolveLink"];
  /** False if the consumer has no hard links, so that every one has to stand alone. */
  keepsLinks?: boolean;
  onLinkCopied?: () => void;
  /** Receives what goes wrong with one entry, and throws it if the loop must end. By default everything ends it. */
  onFailure?: (error: unknown) => void;
}

/** The one loop behind every call and command: from a producer of entries to a consumer. */
export async function transfer<Origin extends Entry = ArchiveEntry>(
  entries: AsyncIterable<Origin>,
  consume: Consume<Origin>,
  options: TransferOptions<Origin> = {},
): Promise<void> {
  const { resolveLink, keepsLinks = true, onFailure, prefix } = options;
  const selection = new Selection(options);
  const map = options.map && mapper(options.map);
  const leftOut = new Set<string>();
  const passedOver = new Set<string>();

  async function consumeLink(entry: Entry, link: Origin): Promise<boolean | void> {
    const targetPath = tidyPath(link.linkTarget ?? "");
    const orphaned = leftOut.has(targetPath);
    // GNU tar stores a file that it is given twice as a link to itself, which adds nothing.
    if (!orphaned && tidyPath(entry.linkTarget ?? "") === tidyPath(truePath(entry))) return;
    const target = orphaned || !keepsLinks || passedOver.has(targetPath) ? await resolveLink?.(link) : undefined;
    if (target && target.type !== "hardlink") {
      if (!keepsLinks) options.onLinkCopied?.();
      const { type, size, sparse, linkTarget } = target;
      // What `map` made of the link's own fields holds for the copy.
      const fields = map ? { ...entry, type, size, sparse, linkTarget } : target;
      return consume({ ...target, ...fields, path: entry.path, rawPath: entry.rawPath }, target);
    }
    if (!orphaned) return consume(entry, link);
    throw new ArchiveError("unsupported", `a hard link to "${link.linkTarget}", which was left out`, {
      hint: "Select its target too, or read the archive from a file and not from a stream.",
    });
  }

  for await (const origin of entries) {
    const selected = selection.apply(origin);
    const mapped = selected && map ? await map(selected) : selected;
    if (!mapped) {
      if (resolveLink && origin.type !== "directory") leftOut.add(tidyPath(origin.path));
      continue;
    }
    const entry = withPrefix(mapped, prefix);
    try {
      const taken = await (origin.type === "hardlink" && resolveLink ? consumeLink : consume)(entry, origin);
      if (taken === false) passedOver.add(tidyPath(origin.path));
      else if (leftOut.size > 0 && origin.type !== "hardlink") leftOut.delete(tidyPath(origin.path));
    } catch (error) {
      blame(error, origin.path);
      if (!onFailure) throw error;
      onFailure(error);
    }
  }
  selection.checkAllMatched();
}

/** The options that make a producer's hard links suit what `writer` can hold. */
export function linksFor<Origin>(writer: Writer, producer: Producer<Origin>): TransferOptions<Origin> {
  return {
    resolveLink: async (link) => producer.resolveLink?.(link),
    keepsLinks: writer.holds.types.includes("hardlink"),
    onLinkCopied: () => writer.losses.count("hardlink"),
  };
}

/** Hands each selected entry of an archive to `consume`. An entry that fails goes to `onError`, and the rest follow. */
export function readEach(
  reader: Reader,
  consume: Consume,
  onError: (error: ArchiveError) => void,
  options: Omit<TransferOptions, "onFailure">,
): Promise<void> {
  const onFailure = (error: unknown): void => {
    if (reader.isFatal(error)) throw error;
    onError(error as ArchiveError);
  };
  return transfer(reader, consume, { resolveLink: (link) => reader.resolveLink(link), ...options, onFailure });
}
