import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { deflateMany } from "@raft-archive/codecs/compressors/deflate";
import type { Chunks, MaybePromise } from "@raft-archive/core";
import { run, type Steps, wait } from "@raft-archive/core/contract";
import { METHOD } from "../../layout.ts";
import type { Packing } from "../../packing.ts";
import type { Member } from "../records/member.ts";
import type { Wish, Workshop } from "../workshop.ts";
import { Batch } from "./batch.ts";
import { cutIntoBlocks } from "./blocks.ts";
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

  *pack(member: Member, content: Chunks, size: number | undefined, wish: Wish): Steps {
    let large: LargeMember | undefined;
    const lastBlock = yield* cutIntoBlocks(content, this.#workshop.context, (block) => {
      // Its turn comes before this member's, so it should be ready by then.
      if (!large) void this.#batch?.send();
      large ??= new LargeMember(member, size, wish, this.#workshop);
      return large.add(block, false);
    });
    yield large ? large.add(lastBlock, true) : this.#packSmall(member, lastBlock, wish);
  }

  /** Takes data that is compressed already. */
  *copy(member: Member, data: Chunks, size: number, { method, flags, crc = 0, packedSize }: Packing): Steps {
    const { backlog, container } = this.#workshop;
    member.method = method;
    member.flags = flags;
    member.crc = crc;
    member.size = size;
    member.compressedSize = packedSize;
    // The data may have to be read before the input moves on, so it cannot wait in the backlog.
    yield backlog.drain();
    yield* container.put(member, data);
  }

  #packSmall(member: Member, content: Uint8Array, wish: Wish): MaybePromise<void> {
    const { backlog, engine, level } = this.#workshop;
    const isWorthTrying = wish === "smaller" && content.length >= SMALLEST_DEFLATED && !isCompressed(content);
    if (wish !== "deflate" && !isWorthTrying) {
      return backlog.addReady(content.length, () => run(this.#put(member, content, content, crc32(content))));
    }
    if (!this.#batch?.isOpen) this.#batch = new Batch((contents) => deflateMany(engine, contents, { level }));
    const batch = this.#batch;
    const index = batch.add(content);
    return backlog.add(content.length, () => run(this.#putFrom(batch, index, member, content, wish)));
  }

  *#putFrom(batch: Batch, index: number, member: Member, content: Uint8Array, wish: Wish): Steps {
    const { data, crc } = (yield* wait(batch.send()))[index];
    yield* this.#put(member, content, wish === "deflate" || data.length < content.length ? data : content, crc);
  }

  #put(member: Member, content: Uint8Array, data: Uint8Array, crc: number): Steps {
    member.method = data === content ? METHOD.stored : METHOD.deflate;
    member.crc = crc;
    member.size = content.length;
    member.compressedSize = data.length;
    return this.#workshop.container.put(member, [data]);
  }
}
