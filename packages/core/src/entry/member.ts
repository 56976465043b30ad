import type { Chunks } from "../base/bytes.ts";
import type { MaybePromise } from "../base/driver.ts";
import type { ArchiveError } from "../base/errors.ts";
import type { Entry } from "./entry.ts";

/** An entry on its way through the engine, with the ways to its content. Its chunks are lent. */
export interface Member {
  /** As its producer has it. Nothing on the way changes it. */
  readonly entry: Entry;
  /** Set when the entry is listed but unusable. */
  readonly error?: ArchiveError;
  /**
   * Opens the content, with the holes of a sparse file filled in or left out.
   * `gathered` says that all of it will be held in memory, where less is allowed.
   */
  open(withHoles: boolean, gathered?: boolean): Chunks;
  /** The same content, still compressed. */
  readonly packed?: { packing: unknown; open(): Chunks };
  /** For a hard link: the member that it stands for, where that can still be had. */
  resolveLink?(): Promise<Member | undefined>;
  /** For content that is not asked for until its turn has come: the member that has it. */
  fetch?(): Promise<Member>;
  /** For what a walk has found on a disk. */
  readonly walk?: {
    /** What its operand was typed with before the name begins, such as "..". */
    lead: string;
    /** Keeps the walk out of this directory. */
    prune(): void;
  };
  /** Releases a caller's stream, read or not. */
  close?(): MaybePromise<unknown>;
}

/** A member's content under other fields. */
export function withEntry(member: Member, entry: Entry): Member {
  const { error, packed } = member;
  const resolveLink = async (): Promise<Member | undefined> => member.resolveLink?.();
  return { entry, error, packed, resolveLink, open: (withHoles, gathered) => member.open(withHoles, gathered) };
}
