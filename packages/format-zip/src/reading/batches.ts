import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { type DeflateEngine, inflateMany } from "@raft-archive/codecs/compressors/deflate";
import { Lookahead, Spares, type Step } from "@raft-archive/codecs/threads";
import { flatten, iterate, type Steps, threshold } from "@raft-archive/core/contract";
import { FLAG, METHOD } from "../layout.ts";
import type { Directory, Member } from "./directory/index.ts";
import { sliceData } from "./member.ts";

/** A member, with whatever was prepared for it. That lasts until the next member is asked for. */
export interface Prepared extends Member {
  data?: Uint8Array;
  /** True if `data` is known to stand for content of the right size and checksum. */
  isSound?: boolean;
  content?: Uint8Array;
}

/** What the caller did with a file: read its content, or copied its data. */
export type Use = "content" | "data";

/** So many files read in a row show that the caller wants them all. A listing or a look-up never reads ahead. */
const STREAK_TO_START = 3;
const BATCH_SIZE = 1024 * 1024;
/** Headers that wait are copied by each collection of garbage. */
const BATCH_MEMBERS = 256;
/** Larger members are streamed. */
const LARGEST_MEMBER = 4 * 1024 * 1024;
/** Content that is only verified need not be kept, so it counts for this much of its size. */
const SHARE_OF_DISCARDED = 1 / 4;
const LEAD = 5 * BATCH_SIZE;

/**
 * Hands out a directory's members in order. While their content is being read, neighbours are read with one call and
 * inflated together, ahead of the caller.
 */
export class Batches {
  readonly #directory: Directory;
  readonly #engine: DeflateEngine;
  readonly #inputs = new Spares(BATCH_SIZE);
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

  members<Item>(itemsOf: (member: Prepared) => Steps<void, Item>): Steps<void, Item> {
    // An engine that has no batches of its own works on this thread, which must not be held for long.
    const lead = (): number => (this.#streak >= STREAK_TO_START && this.#engine.inflateMany ? LEAD : 0);
    const batches = new Lookahead<Prepared[]>({ lead }).results(this.#steps());
    return flatten(iterate(batches), function* (members) {
      for (const member of members) yield* itemsOf(member);
    });
  }

  /** Learns what became of a file. Undefined means that it was skipped. */
  note(use: Use | undefined): void {
    this.#streak = use ? this.#streak + 1 : 0;
    this.#lastUse = use;
  }

  *#steps(): Generator<Step<Prepared[]>> {
    for (let next = this.#upcoming; next; next = this.#upcoming) {
      if (this.#streak >= STREAK_TO_START && this.#weightOf(next) <= threshold(LARGEST_MEMBER))
        yield this.#startBatch();
      else {
        this.#advance();
        // It takes all the room, which keeps the reads in order.
        yield { size: LEAD, result: [next] };
      }
    }
  }

  /** The memory that preparing it takes, or Infinity if it cannot be prepared. */
  #weightOf(member: Member): number {
    if (member.start < 0 || member.start >= member.end || member.header.sizeIsOpen) return Infinity;
    const share = this.#lastUse === "data" && this.#engine.inflateMany ? SHARE_OF_DISCARDED : 1;
    return Math.max(member.header.size * share, member.end - member.start);
  }

  #advance(): void {
    this.#upcoming = this.#index < this.#directory.count ? this.#directory.member(this.#index++) : undefined;
  }

  #startBatch(): Step<Prepared[]> {
    const members: Prepared[] = [];
    const start = this.#upcoming?.start ?? 0;
    let [weight, end] = [0, start];
    for (let next = this.#upcoming; next?.start === end && members.length < BATCH_MEMBERS; next = this.#upcoming) {
      const added = this.#weightOf(next);
      if (members.length > 0 && weight + added > threshold(BATCH_SIZE)) break;
      members.push(next);
      weight += added;
      end = next.end;
      this.#advance();
    }
    const bytes = this.#inputs.take(end - start);
    let inflated: Uint8Array | undefined;
    const done = (output?: Uint8Array): Prepared[] => {
      inflated = output;
      return members;
    };
    const release = (): void => {
      this.#inputs.giveBack(bytes);
      if (inflated) this.#engine.recycle?.(inflated);
    };
    // Whatever goes wrong here goes wrong again when the member is read by itself, and is reported then.
    const result = this.#prepare(members, bytes, this.#lastUse === "data").then(done, () => members);
    return { size: Math.max(weight, BATCH_SIZE), result, release };
  }

  /** Returns a piece of the engine's output, if there is any. */
  async #prepare(members: Prepared[], bytes: Uint8Array, discard: boolean): Promise<Uint8Array | undefined> {
    const { start } = members[0];
    await this.#directory.source.readInto(bytes, start);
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
    if (deflated.length === 0) return undefined;
    const contents = await inflateMany(this.#engine, streams, { discard });
    deflated.forEach((member, index) => {
      member.isSound = contents[index] !== undefined;
      if (!discard) member.content = contents[index];
    });
    return contents.find(Boolean);
  }
}
