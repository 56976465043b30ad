import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { type Deflated, deflateMany } from "@raft-archive/codecs/compressors/deflate";
import type { Chunks, MaybePromise } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/internal";
import { METHOD } from "../../layout.ts";
import type { Packing } from "../../packing.ts";
import type { Member } from "../records/member.ts";
import type { Wish, Workshop } from "../workshop.ts";
import { Batch } from "./batch.ts";
import { BLOCK_SIZE, cutIntoBlocks } from "./blocks.ts";
import { isCompressed } from "./compressed.ts";
import { LargeMember } from "./large-member.ts";

/** Deflate would save a few bytes at best. */
const SMALLEST_DEFLATED = 48;

/** Starts compressing each member's content, and leaves the steps that will write it in the backlog. */
export class Packer {
  readonly #workshop: Workshop;
  #batch?: Batch;

  constructor(workshop: Workshop) {
    this.#workshop = workshop;
  }

  pack(member: Member, content: Chunks, size: number | undefined, wish: Wish): MaybePromise<void> {
    if (Array.isArray(content) && content.length <= 1 && size !== undefined && size <= BLOCK_SIZE) {
      return this.#packSmall(member, content[0] ?? NO_BYTES, wish);
    }
    return this.#packBlocks(member, content, size, wish);
  }

  /** Takes data that is compressed already. */
  copy(
    member: Member,
    data: Chunks,
    size: number,
    { method, flags, crc = 0, packedSize }: Packing,
  ): MaybePromise<void> {
    const { backlog, container } = this.#workshop;
    member.method = method;
    member.flags = flags;
    member.crc = crc;
    member.size = size;
    member.compressedSize = packedSize;
    // The data may have to be read before the input moves on, so it cannot wait in the backlog.
    const draining = backlog.drain();
    return draining ? draining.then(() => container.put(member, data)) : container.put(member, data);
  }

  #packSmall(member: Member, content: Uint8Array, wish: Wish): MaybePromise<void> {
    const { backlog, container, engine, level } = this.#workshop;
    const put = (data: Uint8Array, crc: number): MaybePromise<void> => {
      member.method = data === content ? METHOD.stored : METHOD.deflate;
      member.crc = crc;
      member.size = content.length;
      member.compressedSize = data.length;
      return container.put(member, [data]);
    };
    const isWorthTrying = wish === "smaller" && content.length >= SMALLEST_DEFLATED && !isCompressed(content);
    if (wish !== "deflate" && !isWorthTrying)
      return backlog.addReady(content.length, () => put(content, crc32(content)));

    if (!this.#batch?.isOpen) this.#batch = new Batch((contents) => deflateMany(engine, contents, { level }));
    const batch = this.#batch;
    const index = batch.add(content);
    const putResult = (results: Deflated[]): MaybePromise<void> => {
      const { data, crc } = results[index];
      return put(wish === "deflate" || data.length < content.length ? data : content, crc);
    };
    return backlog.add(content.length, () => (batch.results ? putResult(batch.results) : batch.send().then(putResult)));
  }

  async #packBlocks(member: Member, content: Chunks, size: number | undefined, wish: Wish): Promise<void> {
    let large: LargeMember | undefined;
    const lastBlock = await cutIntoBlocks(content, (block) => {
      // Its turn comes before this member's, so it should be ready by then.
      if (!large) void this.#batch?.send();
      large ??= new LargeMember(member, size, wish, this.#workshop);
      return large.add(block, false);
    });
    return large ? large.add(lastBlock, true) : this.#packSmall(member, lastBlock, wish);
  }
}
