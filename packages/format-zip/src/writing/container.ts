import type { Chunks, MaybePromise, Sink, Spool, WriteContext } from "@raft-archive/core";
import { concat, each, run, type Steps, wait } from "@raft-archive/core/contract";
import { alignmentOfNew, paddingField, realigned } from "../editing/alignment.ts";
import { FULL_32, METHOD } from "../layout.ts";
import type { Member as Placed } from "../reading/directory/index.ts";
import { CentralDirectory } from "./directory.ts";
import type { Encryptor, Sealer } from "./encryption.ts";
import { descriptor, localHeader } from "./records/headers.ts";
import type { Copy, Member } from "./records/member.ts";

/** Output that waits for an entry that must go before it. */
interface Held {
  spool: Spool;
  members: (Member | Copy)[];
  /** Those whose local header is to be written again. */
  unfinished: Set<Member | Copy>;
}

/** Lays out members, encrypted if they ask for it, and then the central directory. Await each call before the next. */
export class Container {
  readonly #output: Sink;
  readonly #context: WriteContext;
  readonly #encryptor?: Encryptor;
  readonly #directory: CentralDirectory;
  readonly #alignment: number;
  #held?: Held;

  /** The data of stored members starts at multiples of `alignment`. */
  constructor(output: Sink, context: WriteContext, encryptor: Encryptor | undefined, alignment = 1) {
    this.#alignment = alignment;
    this.#output = output;
    this.#context = context;
    this.#encryptor = encryptor;
    this.#directory = new CentralDirectory(context);
  }

  /** Whether a member's local header can be completed after its data is written. */
  get canAmend(): boolean {
    return this.#context.amend !== undefined;
  }

  get #sink(): Sink {
    return this.#held?.spool.sink ?? this.#output;
  }

  /** Writes a member whose checksum and sizes are known. */
  *put(member: Member, data: Chunks): Steps {
    if (member.encryption) member.compressedSize += this.#encryptor?.overhead ?? 0;
    if (member.encryption === "aes") member.crc = 0;
    if (isWide(member)) member.zip64 = "yes";
    const sealer = yield* this.#start(member);
    yield this.copy(data, sealer);
    if (sealer) yield this.#sink.write(sealer.finish());
    yield this.#list(member);
  }

  /** Writes a member as it lay in the old zip. The first chunk of `original` is its local header. */
  *keep({ header, record, start }: Placed, path: string, isDirectory: boolean, original: Chunks): Steps {
    const sink = this.#sink;
    const offset = sink.position;
    yield each(original, (chunk) => {
      const mayBeAligned = sink.position === offset && header.method === METHOD.stored;
      return sink.write(mayBeAligned ? realigned(chunk, path, start, offset, this.#alignment) : chunk);
    });
    yield this.#list({ path, isDirectory, record, offset });
  }

  /**
   * Starts a member whose checksum and sizes are not known, and returns the calls that continue it. The caller fills
   * in `crc` and `size` before `end`. A member without a descriptor needs `canAmend`, unless only lengths are wanted.
   */
  async begin(member: Member): Promise<{ write(data: Uint8Array): MaybePromise<void>; end(): Promise<void> }> {
    const sealer = await run(this.#start(member));
    const dataStart = this.#sink.position - (sealer?.preamble.length ?? 0);
    return {
      write: (data) => this.#write(data, sealer),
      end: async () => {
        if (sealer) await this.#sink.write(sealer.finish());
        if (member.encryption === "aes") member.crc = 0;
        member.compressedSize = this.#sink.position - dataStart;
        await this.#completeHeader(member);
        if (member.hasDescriptor) await this.#sink.write(descriptor(member));
        await this.#list(member);
      },
    };
  }

  holdBack(): void {
    this.#held = { spool: this.#context.createSpool(), members: [], unfinished: new Set() };
  }

  /** Lets `writeFirst` go ahead of the members that were held back, and then writes those. */
  async release(writeFirst?: () => Promise<void>): Promise<void> {
    const held = this.#held;
    this.#held = undefined;
    await writeFirst?.();
    if (!held) return;
    const base = this.#output.position;
    await this.copy((await held.spool.toSource()).lend());
    held.spool.release();
    for (const member of held.members) {
      member.offset += base;
      if (held.unfinished.has(member)) await this.#amendHeader(member as Member);
      await this.#list(member);
      await this.#context.pace();
    }
  }

  async finish(comment: Uint8Array): Promise<void> {
    await this.release();
    await this.#directory.writeTo(this.#output, comment);
  }

  /** Writes bytes that come from a spool or a file, which never lets other events run by itself. */
  copy(chunks: Chunks, sealer?: Sealer): MaybePromise<void> {
    return each(chunks, (chunk) => this.#write(chunk, sealer) ?? this.#context.pace());
  }

  *#start(member: Member): Steps<Sealer | undefined> {
    member.offset = this.#sink.position;
    const alignment = member.method === METHOD.stored ? alignmentOfNew(member.path, this.#alignment) : 1;
    if (alignment > 1) {
      const padding = paddingField(member.offset + localHeader(member).length, alignment);
      member.localFields = concat([member.localFields, padding]);
    }
    yield this.#sink.write(localHeader(member));
    const sealer = member.encryption && (yield* wait(this.#encryptor?.start(member)));
    if (sealer) yield this.#sink.write(sealer.preamble);
    return sealer;
  }

  #write(data: Uint8Array, sealer: Sealer | undefined): MaybePromise<void> {
    return this.#sink.writeAll([sealer ? sealer.encrypt(data) : data]);
  }

  /**
   * Java 17 takes a descriptor's sizes for 64 bits only if they need that many, and other readers only after
   * a Zip64 field in the local header. So that field is put in once the sizes have shown that they need it.
   */
  async #completeHeader(member: Member): Promise<void> {
    const hasOutgrown = member.zip64 === "room" && isWide(member);
    if (!hasOutgrown && member.hasDescriptor) return;
    if (hasOutgrown && !this.canAmend) {
      const message =
        "passed 4 GiB after its header was sent: tools that read from a pipe may stop at it; give its size";
      return this.#context.warn("late-zip64", message, member.path);
    }
    if (hasOutgrown) member.zip64 = "yes";
    if (this.#held) this.#held.unfinished.add(member);
    else await this.#amendHeader(member);
  }

  async #amendHeader(member: Member): Promise<void> {
    await this.#context.amend?.(member.offset, localHeader(member));
  }

  #list(member: Member | Copy): MaybePromise<void> {
    if (!this.#held) return this.#directory.add(member);
    this.#held.members.push(member);
  }
}

function isWide({ size, compressedSize }: Member): boolean {
  return size >= FULL_32 || compressedSize >= FULL_32;
}
