import { ArchiveError, blame } from "../base/errors.ts";
import type { ArchiveEntry } from "../entry/archive-entry.ts";
import { type Entry, tidyPath } from "../entry/entry.ts";
import type { Reader } from "../read/reader.ts";
import { Selection, type SelectOptions } from "./select.ts";

/** Takes one entry under the name that selection gave it. `origin` has the content. False means that it was passed over. */
export type Consume = (entry: Entry, origin: ArchiveEntry) => Promise<boolean | void>;

export interface TransferOptions extends SelectOptions {
  /** Finds the content of a hard link that has to stand alone. */
  resolveLink?: (link: ArchiveEntry) => Promise<ArchiveEntry | undefined>;
  /** False if the consumer has no hard links, so that every one has to stand alone. */
  keepsLinks?: boolean;
  onLinkCopied?: () => void;
  /** Receives what goes wrong with one entry, and throws it if the loop must end. By default everything ends it. */
  onFailure?: (error: unknown) => void;
}

/** The one loop behind create, extract, convert and list: from a producer of entries to a consumer. */
export async function transfer(
  entries: AsyncIterable<ArchiveEntry>,
  consume: Consume,
  options: TransferOptions = {},
): Promise<void> {
  const { resolveLink, keepsLinks = true, onFailure } = options;
  const selection = new Selection(options);
  const leftOut = new Set<string>();
  const passedOver = new Set<string>();

  async function consumeLink(entry: Entry, link: ArchiveEntry): Promise<boolean | void> {
    const orphaned = leftOut.has(tidyPath(link.linkTarget ?? ""));
    const target =
      orphaned || !keepsLinks || passedOver.has(tidyPath(link.linkTarget ?? ""))
        ? await resolveLink?.(link)
        : undefined;
    if (target && target.type !== "hardlink") {
      if (!keepsLinks) options.onLinkCopied?.();
      return consume({ ...target, path: entry.path, rawPath: entry.rawPath }, target);
    }
    if (!orphaned) return consume(entry, link);
    throw new ArchiveError("unsupported", `a hard link to "${link.linkTarget}", which was left out`, {
      hint: "Select its target too, or read the archive from a file and not from a stream.",
    });
  }

  for await (const origin of entries) {
    const entry = selection.apply(origin);
    try {
      const taken = entry && (await (origin.type === "hardlink" ? consumeLink(entry, origin) : consume(entry, origin)));
      if (taken === false) passedOver.add(tidyPath(origin.path));
      else if (!entry && resolveLink && origin.type !== "directory") leftOut.add(tidyPath(origin.path));
    } catch (error) {
      blame(error, origin.path);
      if (!onFailure) throw error;
      onFailure(error);
    }
  }
  selection.checkAllMatched();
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
