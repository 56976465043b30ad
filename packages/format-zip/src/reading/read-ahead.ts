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
  ready: Promise<void>;
}

/** So many files read in a row show that the caller wants them all. A listing or a look-up never reads ahead. */
const STREAK_TO_START = 3;
const BATCHES_AHEAD = 4;
const BATCH_SIZE = 1024 * 1024;
const BATCH_MEMBERS = 512;
/** Larger members are streamed. */
const LARGEST_MEMBER = 4 * 1024 * 1024;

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
    // Stopping at a large member keeps the reads in order.
    while (this.#streak >= STREAK_TO_START && this.#batches.length < BATCHES_AHEAD && isSmall(this.#upcoming)) {
      this.#batches.push(this.#startBatch());
    }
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

  #advance(): Member | undefined {
    const member = this.#upcoming;
    this.#upcoming = this.#index < this.#directory.count ? this.#directory.member(this.#index++) : undefined;
    return member;
  }

  #startBatch(): Batch {
    const members: Member[] = [];
    let [weight, end] = [0, this.#upcoming?.start];
    while (isSmall(this.#upcoming) && this.#upcoming.start === end) {
      members.push(this.#upcoming);
      weight += weightOf(this.#upcoming);
      end = this.#upcoming.end;
      this.#advance();
      if (weight >= BATCH_SIZE || members.length === BATCH_MEMBERS) break;
    }
    // Whatever goes wrong here goes wrong again when the member is read by itself, and is reported then.
    return { members, ready: this.#prepare(members, this.#lastUse === "data").catch(() => {}) };
  }

  async #prepare(members: Prepared[], discard: boolean): Promise<void> {
    const { start } = members[0];
    const bytes = await readPlain(this.#directory.source, start, members[members.length - 1].end - start);
    const deflated: { member: Prepared; data: Uint8Array; size: number; crc: number }[] = [];
    for (const member of members) {
      const data = sliceData(member, bytes.subarray(member.start - start, member.end - start));
      const { flags, method, size, crc } = member.header;
      member.data = data;
      if (!data || flags & FLAG.encrypted) continue;
      if (method === METHOD.deflate && data.length > 0) deflated.push({ member, data, size, crc });
      else if (method === METHOD.stored || data.length === 0) {
        member.isSound = data.length === size && crc32(data) === crc;
        if (member.isSound) member.content = data;
      }
    }
    if (deflated.length === 0) return;
    const streams = deflated.map(({ data, size, crc }) => ({ data, size, crc }));
    const contents = await inflateMany(this.#engine, streams, { discard });
    deflated.forEach(({ member }, index) => {
      member.isSound = contents[index] !== undefined;
      if (!discard) member.content = contents[index];
    });
  }
}

function weightOf({ header, start, end }: Member): number {
  return header.sizeIsOpen ? Infinity : Math.max(header.size, end - start);
}

function isSmall(member: Member | undefined): member is Member {
  return member !== undefined && member.start >= 0 && member.start < member.end && weightOf(member) <= LARGEST_MEMBER;
}
