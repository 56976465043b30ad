import { leave, type MaybePromise, type Puller, pullerOf, run, type Steps, wait } from "../base/driver.ts";
import { ArchiveError, blame } from "../base/errors.ts";
import { type Entry, tidyPath, truePath } from "../entry/entry.ts";
import { Heirs } from "../entry/heirs.ts";
import type { Member } from "../entry/member.ts";
import type { Operation } from "../plugin/operation.ts";
import type { Cursor } from "../read/cursor.ts";
import { Selection, type SelectionOptions, withPrefix } from "../select/selection.ts";
import type { Writer } from "../write/writer.ts";
import { TextOnly } from "./text-only.ts";

/** Takes one entry under the name that selection gave it. `origin` has the content. False means that it was passed over. */
export type Consume = (entry: Entry, origin: Member) => MaybePromise<boolean | void>;

export interface TransferOptions extends SelectionOptions {
  /**
   * What becomes of hard links. By default one is "kept" while its target has come before it under that name, and is
   * otherwise a copy. All are "copied" for a consumer that has none, and "listed" passes them on as they stand.
   */
  links?: "kept" | "copied" | "listed";
  onLinkCopied?: () => void;
  /** Lends `textOnly` its spools and its warning. A walk has seen to that option itself. */
  operation?: Operation;
  /** Receives what goes wrong with one entry, and throws it if the loop must end. By default everything ends it. */
  onFailure?: (error: unknown) => void;
}

/** The one loop behind every call and command: from a producer of entries to a consumer. */
export async function transfer(
  members: AsyncIterable<Member>,
  consume: Consume,
  options: TransferOptions = {},
): Promise<void> {
  const { links = "kept", map, onFailure, prefix } = options;
  const selection = new Selection(options);
  const leftOut = new Set<string>();
  const passedOver = new Set<string>();
  /** For each name that a renamed entry was the last to take, that entry's own path. */
  const takenBy = new Map<string, string>();
  const heirs = new Heirs();

  async function consumeLink(entry: Entry, link: Member): Promise<boolean | void> {
    const [targetPath, targetName] = [tidyPath(link.entry.linkTarget ?? ""), tidyPath(entry.linkTarget ?? "")];
    // A target that `map` has chosen anew is whatever has that name.
    const isChosen = map && tidyPath(selection.nameOf(link.entry.linkTarget ?? "")) !== targetName;
    const isDisplaced = !isChosen && (takenBy.get(targetName) ?? targetPath) !== targetPath;
    const orphaned = leftOut.has(targetPath) || isDisplaced;
    // GNU tar stores a file that it is given twice as a link to itself, which adds nothing.
    if (!orphaned && targetName === tidyPath(truePath(entry))) return;
    const heir = heirs.of(targetPath);
    if (heir !== undefined && !isChosen) return pass({ ...entry, linkTarget: heir }, link);
    const target =
      orphaned || links === "copied" || passedOver.has(targetPath) ? await link.resolveLink?.() : undefined;
    if (target && target.entry.type !== "hardlink") {
      if (links === "copied") options.onLinkCopied?.();
      const { type, size, sparse, linkTarget } = target.entry;
      // What `map` made of the link's own fields holds for the copy.
      const fields = map && { ...entry, type, size, sparse, linkTarget };
      const taken = await pass({ ...target.entry, ...fields, path: entry.path, rawPath: entry.rawPath }, target);
      if (taken !== false && links === "kept" && type === "file") heirs.add(targetPath, entry);
      return taken;
    }
    if (!orphaned) return pass(entry, link);
    const fate = isDisplaced ? "whose name another entry has taken" : "which was left out";
    throw new ArchiveError("unsupported", `a hard link to "${link.entry.linkTarget}", ${fate}`, {
      hint: `${isDisplaced ? "Keep their names apart" : "Select its target too"}, or read the archive from a file and not from a stream.`,
    });
  }

  const texts = options.textOnly && options.operation ? new TextOnly(consume, options.operation) : undefined;
  const take = texts?.consume ?? consume;
  const pass: Consume = prefix ? (entry, origin) => take(withPrefix(entry, prefix), origin) : take;

  function noteTaken(before: Entry, after: Entry): void {
    if (leftOut.size > 0 && before.type !== "hardlink") leftOut.delete(tidyPath(before.path));
    if (links !== "kept" || after === before) return;
    const [path, name] = [tidyPath(truePath(before)), tidyPath(truePath(after))];
    if (name !== path || takenBy.has(name)) takenBy.set(name, path);
  }

  function* loop(puller: Puller<Member>): Steps {
    for (let next = yield* wait(puller.next()); !next.done; next = yield* wait(puller.next())) {
      const origin = next.value;
      const { path, type } = origin.entry;
      const entry = selection.isIdle ? origin.entry : yield* selection.apply(origin);
      heirs.noteNext(origin.entry, entry);
      if (!entry) {
        if (links !== "listed" && type !== "directory") leftOut.add(tidyPath(path));
        continue;
      }
      try {
        const isLink = type === "hardlink" && links !== "listed";
        const taken = yield* wait(isLink ? consumeLink(entry, origin) : pass(entry, origin));
        if (taken === false) passedOver.add(tidyPath(path));
        else noteTaken(origin.entry, entry);
      } catch (error) {
        blame(error, path);
        if (!onFailure) throw error;
        onFailure(error);
      }
    }
  }

  const puller = pullerOf(members);
  try {
    await run(loop(puller));
  } catch (error) {
    await leave(puller);
    throw error;
  }
  texts?.finish();
  selection.checkAllMatched();
}

/** The options for a transfer to `writer`, above all that hard links suit what it can hold. */
export function linksFor(writer: Writer): TransferOptions {
  const links = writer.holds.types.includes("hardlink") ? "kept" : "copied";
  return { links, operation: writer.operation, onLinkCopied: () => writer.losses.count("hardlink") };
}

/** Hands each selected entry of an archive to `consume`. An entry that fails goes to `onError`, and the rest follow. */
export function readEach(
  cursor: Cursor,
  consume: Consume,
  onError: (error: ArchiveError) => void,
  options: Omit<TransferOptions, "onFailure">,
): Promise<void> {
  const onFailure = (error: unknown): void => {
    if (cursor.isFatal(error)) throw error;
    onError(error as ArchiveError);
  };
  return transfer(cursor, consume, { ...options, operation: cursor.operation, onFailure });
}
