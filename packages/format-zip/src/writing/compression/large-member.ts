import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import type { MaybePromise, Spool } from "@raft-archive/core";
import { NO_BYTES, run } from "@raft-archive/core/contract";
import { FULL_32, METHOD } from "../../layout.ts";
import type { Container } from "../container.ts";
import type { Member } from "../records/member.ts";
import { isCompressing, type Wish, type Workshop } from "../workshop.ts";
import { asStoredBlocks, BLOCK_SIZE, storedBlocksLength } from "./blocks.ts";
import { isCompressed, isDense } from "./compressed.ts";

const MIB = 1024 * 1024;
/** Content up to this size is held until it is compressed, so that its header is complete and needs no descriptor. */
const LARGEST_HELD = 8 * MIB;
/** Less is held of content that may turn out too large anyway. */
const LARGEST_HELD_UNANNOUNCED = 4 * MIB;
/** Up to these sizes, a checksum in the header of stored data is worth a temporary copy and the wait for it. */
const LARGEST_SPOOLED = { uncompressed: 32 * MIB, stored: 256 * MIB };
const WINDOW_SIZE = 32 * 1024;
/** Deflate and encryption can make data a little longer. */
const SURELY_WITHOUT_ZIP64 = FULL_32 * 0.99;

interface Block {
  bytes: Uint8Array;
  last: boolean;
  deflated?: Promise<Uint8Array>;
}

/** Packs content of more than one block. The blocks are deflated in parallel, each primed with the end of the last. */
export class LargeMember {
  readonly #member: Member;
  readonly #statedSize: number | undefined;
  readonly #workshop: Workshop;
  readonly #held: Block[] = [];
  #wish: Wish;
  /** Where blocks go once they cannot be held. */
  #route?: (block: Block) => Promise<void>;
  #previous = NO_BYTES;
  /** Stands in for stored blocks when only their length is wanted. */
  #blank?: Uint8Array;
  #size = 0;
  #crc = 0;
  /** True if the first block looked compressed and was, so that others which look alike are not tried. */
  #skipsDense = false;

  constructor(member: Member, statedSize: number | undefined, wish: Wish, workshop: Workshop) {
    this.#member = member;
    this.#statedSize = statedSize;
    this.#wish = wish;
    this.#workshop = workshop;
  }

  async add(bytes: Uint8Array, last: boolean): Promise<void> {
    const isFirst = this.#size === 0;
    if (isFirst && isCompressed(bytes)) {
      this.#skipsDense = true;
      // Beyond this size the bytes would depend on the kind of output.
      const isModest = (this.#statedSize ?? Infinity) <= LARGEST_SPOOLED.uncompressed;
      if (this.#wish === "smaller" && isModest) this.#wish = "uncompressed";
    }
    const block = { bytes, last, deflated: this.#deflate(bytes, last) };
    if (isFirst && block.deflated && isDense(bytes)) this.#skipsDense = (await block.deflated).length >= bytes.length;
    this.#previous = bytes;
    this.#size += bytes.length;
    if (!this.#workshop.context.measuring) this.#crc = crc32(bytes, this.#crc);
    if (this.#route) return this.#route(block);

    const { backlog } = this.#workshop;
    this.#held.push(block);
    const stated = this.#statedSize;
    if (last) return backlog.add(this.#size, () => this.#writeHeld());
    if (stated === undefined ? this.#size < LARGEST_HELD_UNANNOUNCED : stated <= LARGEST_HELD)
      return backlog.makeRoom(this.#size);
    this.#route = await this.#chooseRoute();
    for (const held of this.#held.splice(0)) await this.#route(held);
  }

  #deflate(bytes: Uint8Array, last: boolean): Promise<Uint8Array> | undefined {
    if (!isCompressing(this.#wish) || (this.#skipsDense && isDense(bytes))) return undefined;
    const { engine, level } = this.#workshop;
    const deflated = engine.deflate(bytes, { level, last, dictionary: this.#previous.subarray(-WINDOW_SIZE) });
    // It is awaited in its turn; an earlier failure must not leave it unhandled.
    deflated.catch(() => {});
    return deflated;
  }

  async #writeHeld(): Promise<void> {
    const pieces: Uint8Array[] = [];
    if (this.#wish === "deflate" || this.#held.some((block) => block.deflated)) {
      for (const block of this.#held) pieces.push(await this.#deflatedForm(block));
    }
    const length = pieces.reduce((total, piece) => total + piece.length, 0);
    const isDeflated = this.#wish === "deflate" || (length > 0 && length < this.#size);
    const member = this.#withTotals();
    member.method = isDeflated ? METHOD.deflate : METHOD.stored;
    member.compressedSize = isDeflated ? length : this.#size;
    await run(this.#workshop.container.put(member, isDeflated ? pieces : this.#held.map((block) => block.bytes)));
  }

  /**
   * The checksum comes too late for the header, and Java takes a descriptor only after deflated data. So stored data
   * needs a header that can be amended, or a spool; other content that is left as it is goes into stored blocks.
   */
  async #chooseRoute(): Promise<(block: Block) => Promise<void>> {
    const { container, context } = this.#workshop;
    const member = this.#member;
    const wish = this.#wish;
    if (isCompressing(wish)) return this.#streamed(METHOD.deflate, true);
    // Java reads nothing that is encrypted.
    if (member.encryption) return this.#streamed(METHOD.stored, true);
    if (container.canAmend) return this.#streamed(METHOD.stored, false);
    if ((this.#statedSize ?? Infinity) <= LARGEST_SPOOLED[wish]) {
      return context.measuring ? this.#streamed(METHOD.stored, false) : this.#spooled(context.createSpool());
    }
    if (wish === "uncompressed") return this.#streamed(METHOD.deflate, true);
    const message =
      "stored with its checksum after it, which Java's ZipInputStream refuses; a file as output avoids that";
    context.warn("stored-descriptor", message, member.path);
    return this.#streamed(METHOD.stored, true);
  }

  async #streamed(method: number, hasDescriptor: boolean): Promise<(block: Block) => Promise<void>> {
    const { backlog, container } = this.#workshop;
    const member = this.#member;
    const size = this.#statedSize;
    member.method = method;
    member.hasDescriptor = hasDescriptor;
    if (size === undefined || size > SURELY_WITHOUT_ZIP64) member.zip64 = (size ?? 0) >= FULL_32 ? "yes" : "room";
    let output: Awaited<ReturnType<Container["begin"]>>;
    await backlog.add(0, async () => {
      output = await container.begin(member);
    });
    return async (block) =>
      backlog.add(BLOCK_SIZE, async () => {
        await output.write(method === METHOD.stored ? block.bytes : await this.#deflatedForm(block));
        if (!block.last) return;
        this.#withTotals();
        await output.end();
      });
  }

  #spooled(spool: Spool): (block: Block) => Promise<void> {
    const { backlog, container } = this.#workshop;
    return async ({ bytes, last }) => {
      await spool.sink.writeAll([bytes]);
      if (!last) return;
      await backlog.drain();
      const member = this.#withTotals();
      member.compressedSize = member.size;
      await run(container.put(member, (await spool.toSource()).lend()));
      spool.release();
    };
  }

  #deflatedForm({ bytes, last, deflated }: Block): MaybePromise<Uint8Array> {
    if (!this.#workshop.context.measuring) return deflated ?? asStoredBlocks(bytes, last);
    this.#blank ??= new Uint8Array(storedBlocksLength(BLOCK_SIZE));
    return this.#blank.subarray(0, storedBlocksLength(bytes.length));
  }

  #withTotals(): Member {
    this.#member.crc = this.#crc;
    this.#member.size = this.#size;
    return this.#member;
  }
}
