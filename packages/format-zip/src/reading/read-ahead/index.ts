import type { MaybePromise, ReadOptions } from "@raft-archive/core";
import { inflateMany } from "#platform/reading/read-ahead/inflate-many";
import { FLAG, METHOD } from "../../layout.ts";
import { type Directory, type Member, readPlain } from "../directory.ts";
import { sliceData } from "../member.ts";
import type { Packed } from "./inflate-many.portable.ts";

/** A member, with whatever was prepared for it. */
export interface Prepared extends Member {
  data?: Uint8Array;
  /** Decoded, but not yet verified. */
  content?: Uint8Array;
}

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
  /** How many files were read since one was last skipped. The caller keeps count. */
  streak = 0;

  readonly #directory: Directory;
  readonly #inflatesAhead: boolean;
  readonly #batches: Batch[] = [];
  /** What is left of the batch in hand, last first. */
  #current: Prepared[] = [];
  /** The first member that is in no batch. */
  #upcoming?: Member;
  #index = 0;

  constructor(directory: Directory, { engine, threads }: ReadOptions) {
    this.#directory = directory;
    this.#inflatesAhead = engine !== "fflate" && threads !== 1;
    this.#advance();
  }

  next(): MaybePromise<Prepared | undefined> {
    if (this.#current.length > 0) return this.#current.pop();
    // Stopping at a large member keeps the reads in order.
    while (this.streak >= STREAK_TO_START && this.#batches.length < BATCHES_AHEAD && isSmall(this.#upcoming)) {
      this.#batches.push(this.#startBatch());
    }
    const batch = this.#batches.shift();
    if (!batch) return this.#advance();
    this.#current = batch.members.toReversed();
    return batch.ready.then(() => this.#current.pop());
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
    return { members, ready: this.#prepare(members).catch(() => {}) };
  }

  async #prepare(members: Prepared[]): Promise<void> {
    const { start } = members[0];
    const bytes = await readPlain(this.#directory.source, start, members[members.length - 1].end - start);
    const deflated: Packed[] = [];
    for (const member of members) {
      const data = sliceData(member, bytes.subarray(member.start - start, member.end - start));
      const { flags, method } = member.header;
      member.data = data;
      if (!data || flags & FLAG.encrypted) continue;
      if (method === METHOD.stored || data.length === 0) member.content = data;
      else if (method === METHOD.deflate) deflated.push(member as Packed);
    }
    if (this.#inflatesAhead && deflated.length > 0) await inflateMany(deflated);
  }
}

function weightOf({ header, start, end }: Member): number {
  return header.sizeIsOpen ? Infinity : Math.max(header.size, end - start);
}

function isSmall(member: Member | undefined): member is Member {
  return member !== undefined && member.start >= 0 && member.start < member.end && weightOf(member) <= LARGEST_MEMBER;
}
