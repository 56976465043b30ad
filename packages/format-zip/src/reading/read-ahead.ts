import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { type DeflateEngine, inflateMany } from "@raft-archive/codecs/compressors/deflate";
import type { MaybePromise } from "@raft-archive/core";
import { FLAG, METHOD } from "../layout.ts";
import type { Directory, Member } from "./directory/index.ts";
import { readPlain } from "./directory/survey.ts";
import { sliceData } from "./member.ts";

/** A member, with whatever was prepared for it. */
export interface Prepared extends Member {
  data?: Uint8Array;
  /** True if `data` is known to stand for content of the right size and checksum. */
  isSound?: boolean;
  content?: Uint8Array;
}

/** What the caller did with a file: read its content, or copied its data. */
export type Use = "content" | "data";

/** Neighbours in the archive that are read with one call and inflated together. */
interface Batch {
  members: Prepared[];
  weight: number;
  ready: Promise<void>;
}

/** So many files read in a row show that the caller wants them all. A listing or a look-up never reads ahead. */
const STREAK_TO_START = 3;
const BATCHES_AHEAD = 4;
const BATCH_SIZE = 1024 * 1024;
/** Headers that wait are copied by each collection of garbage. */
const BATCH_MEMBERS = 256;
/** Larger members are streamed. */
const LARGEST_MEMBER = 4 * 1024 * 1024;
/** Content that is only verified need not be kept, so it counts for this much of its size. */
const SHARE_OF_DISCARDED = 1 / 4;
/** No batch is started while this much waits. */
const MOST_WEIGHT_AHEAD = 4 * 1024 * 1024;

/** Hands out a directory's members in order. While their content is being read, it works ahead of the caller. */
export class ReadAhead {
  readonly #directory: Directory;
  readonly #engine: DeflateEngine;
  readonly #batches: Batch[] = [];
  /** What is left of the batch in hand, last first. */
  #current: Prepared[] = [];
  /** The first member that is in no batch. */
  #upcoming?: Member;
  #index = 0;
  /** How many files were used since one was last skipped. */
  #streak = 0;
  #lastUse?: Use;

  constructor(directory: Directory, engine: DeflateEngine) {
    this.#directory = directory;
    this.#engine = engine;
    this.#advance();
  }

  next(): MaybePromise<Prepared | undefined> {
    if (this.#current.length > 0) return this.#current.pop();
    while (this.#wantsBatch()) this.#batches.push(this.#startBatch());
    const batch = this.#batches.shift();
    if (!batch) return this.#advance();
    this.#current = batch.members.toReversed();
    return batch.ready.then(() => this.#current.pop());
  }

  /** Learns what became of a file. Undefined means that it was skipped. */
  note(use: Use | undefined): void {
    this.#streak = use ? this.#streak + 1 : 0;
    this.#lastUse = use;
  }

  #wantsBatch(): boolean {
    // An engine that has no batches of its own works on this thread, which must not be held for long.
    const most = this.#engine.inflateMany ? BATCHES_AHEAD : 1;
    if (this.#streak < STREAK_TO_START || this.#batches.length >= most) return false;
    const waiting = this.#batches.reduce((total, { weight }) => total + weight, 0);
    // Stopping at a large member keeps the reads in order.
    return (
      (this.#batches.length < 2 || waiting < MOST_WEIGHT_AHEAD) && this.#weightOf(this.#upcoming) <= LARGEST_MEMBER
    );
  }

  /** The memory that preparing it takes, or Infinity if it cannot be prepared. */
  #weightOf(member: Member | undefined): number {
    if (!member || member.start < 0 || member.start >= member.end || member.header.sizeIsOpen) return Infinity;
    const share = this.#lastUse === "data" && this.#engine.inflateMany ? SHARE_OF_DISCARDED : 1;
    return Math.max(member.header.size * share, member.end - member.start);
  }

  #advance(): Member | undefined {
    const member = this.#upcoming;
    this.#upcoming = this.#index < this.#directory.count ? this.#directory.member(this.#index++) : undefined;
    return member;
  }

  #startBatch(): Batch {
    const members: Member[] = [];
    let [weight, end] = [0, this.#upcoming?.start];
    for (
      let next = this.#upcoming;
      next && next.start === end && members.length < BATCH_MEMBERS;
      next = this.#upcoming
    ) {
      const added = this.#weightOf(next);
      if (members.length > 0 && weight + added > BATCH_SIZE) break;
      members.push(next);
      weight += added;
      end = next.end;
      this.#advance();
    }
    // Whatever goes wrong here goes wrong again when the member is read by itself, and is reported then.
    return { members, weight, ready: this.#prepare(members, this.#lastUse === "data").catch(() => {}) };
  }

  async #prepare(members: Prepared[], discard: boolean): Promise<void> {
    const { start } = members[0];
    const bytes = await readPlain(this.#directory.source, start, members[members.length - 1].end - start);
    const deflated: Prepared[] = [];
    const streams: { data: Uint8Array; size: number; crc: number }[] = [];
    for (const member of members) {
      const data = sliceData(member, bytes.subarray(member.start - start, member.end - start));
      const { flags, method, size, crc } = member.header;
      member.data = data;
      if (!data || flags & FLAG.encrypted) continue;
      if (method === METHOD.deflate && data.length > 0) {
        deflated.push(member);
        streams.push({ data, size, crc });
      } else if (method === METHOD.stored || data.length === 0) {
        member.isSound = data.length === size && crc32(data) === crc;
        if (member.isSound) member.content = data;
      }
    }
    if (deflated.length === 0) return;
    const contents = await inflateMany(this.#engine, streams, { discard });
    deflated.forEach((member, index) => {
      member.isSound = contents[index] !== undefined;
      if (!discard) member.content = contents[index];
    });
  }
}
