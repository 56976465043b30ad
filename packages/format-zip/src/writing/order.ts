import { type Chunks, type Entry, type MaybePromise, Source } from "@raft-archive/core";
import { copyOf } from "@raft-archive/core/contract";
import { BLOCK_SIZE } from "./compression/blocks.ts";
import {
  isManifestDirectory,
  type Leader,
  leaderOf,
  stripFields,
  type Wait,
  waitFor,
  warnOfLateLeader,
} from "./front.ts";
import type { Member } from "./records/member.ts";
import type { Workshop } from "./workshop.ts";

/** Packs a member, and leaves it in the backlog. */
type Pack = (content: Chunks) => MaybePromise<void>;
type Step = () => MaybePromise<void>;

/** Keeps members in the order in which they come, but for those that must be at the front. */
export class Order {
  readonly #workshop: Workshop;
  readonly #mayWait: boolean;
  #count = 0;
  #wait?: Wait;
  /** Counted before compression, so that the order does not depend on how far that has come. */
  #heldBytes = 0;
  /** The manifest's directory, set aside to go just before it. */
  #directory?: Step;
  #hasManifest = false;

  constructor(workshop: Workshop, mayWait: boolean) {
    this.#mayWait = mayWait;
    this.#workshop = workshop;
  }

  /** A copy has no `member`, as its headers stay. */
  place(entry: Entry, path: string, member: Member | undefined, content: Chunks, pack: Pack): MaybePromise<void> {
    const leader = leaderOf(entry, path);
    if (this.#count++ > 0 && !this.#wait && !leader) return pack(content);
    return this.#placeEarly(entry, path, member, content, pack);
  }

  /** Writes all that is waiting, behind `leader` if that has come. */
  async stopWaiting(leader?: Leader, pack?: Step): Promise<void> {
    const { backlog, container } = this.#workshop;
    const order = leader === "mimetype" ? [pack, this.#directory] : [this.#directory, pack];
    this.#wait = this.#directory = undefined;
    await backlog.drain();
    await container.release(async () => {
      for (const next of order) await next?.();
      await backlog.drain();
    });
  }

  async #placeEarly(
    entry: Entry,
    path: string,
    member: Member | undefined,
    content: Chunks,
    pack: Pack,
  ): Promise<void> {
    const leader = leaderOf(entry, path);
    const { backlog, container, context } = this.#workshop;
    const isFirst = this.#count === 1;
    if (isFirst && this.#mayWait) {
      this.#wait = waitFor(context, path);
      if (this.#wait) container.holdBack();
    }
    const wait = this.#wait;
    if (leader && (wait ? wait.leaders.includes(leader) : isFirst)) {
      if (leader === "mimetype" && member) stripFields(member, entry, context);
      this.#hasManifest = leader === "manifest";
      return this.stopWaiting(leader, () => pack(content));
    }
    if (leader && !wait && !(leader === "manifest" && this.#hasManifest)) warnOfLateLeader(leader, path, context);
    if (wait?.leaders.includes("manifest") && !this.#directory && isManifestDirectory(entry, path)) {
      // A copy's bytes last only while it is the current entry.
      const kept: Uint8Array[] = [];
      for await (const chunk of content) kept.push(copyOf(chunk));
      this.#directory = () => pack(kept);
      return;
    }
    await pack(wait && wait.patience < Infinity ? await this.#hold(entry, content, wait.patience) : content);
    // Whoever waits for the archive learns at once that it has begun.
    if (isFirst) await backlog.drain();
  }

  /** Ends the wait unless this content fits into it too, and returns the content. */
  async #hold({ type, size }: Entry, content: Chunks, patience: number): Promise<Chunks> {
    const unmeasured = type === "file" && size === undefined ? new Source(content) : undefined;
    const seen = (await unmeasured?.peek(BLOCK_SIZE))?.length;
    this.#heldBytes += seen === BLOCK_SIZE ? Infinity : (seen ?? size ?? 0);
    if (this.#heldBytes >= patience) await this.stopWaiting();
    return unmeasured?.lend() ?? content;
  }
}
