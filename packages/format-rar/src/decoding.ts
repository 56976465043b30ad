import type { RarDecoder } from "@raft-archive/codecs/decompressors/rar";
import { ArchiveError, type Chunks, type Limits, type ReadContext, Source } from "@raft-archive/core";
import { inArchiveTerms } from "@raft-archive/kit";
import type { Method } from "./headers.ts";
import type { Member } from "./members.ts";

/** A member's data, decrypted. */
type OpenData = (member: Member) => Promise<Chunks>;

/** Decodes compressed members. In a solid archive it goes on from the last one, and so decodes each of them once. */
export class Decoding {
  readonly #context: ReadContext;
  readonly #openData: OpenData;
  /** Taken while in use, so that two reads at once do not share a decoder. */
  #idle?: Run;

  constructor(context: ReadContext, openData: OpenData) {
    this.#context = context;
    this.#openData = openData;
  }

  async *decode(member: Member): AsyncGenerator<Uint8Array> {
    const run = await this.#runTo(member);
    try {
      for (let chunk = await run.next(); chunk; chunk = await run.next()) yield chunk;
    } finally {
      this.#idle = run;
    }
  }

  /** Decodes what is left of `member` now, for an input that cannot come back to it. */
  async finish(member: Member): Promise<void> {
    if (this.#idle?.member !== member) this.#idle = await this.#runTo(member);
    await this.#idle.drain();
  }

  async #runTo(member: Member): Promise<Run> {
    const idle = this.#idle;
    this.#idle = undefined;
    const backlog = [member];
    let earlier = member.previous;
    for (; earlier && earlier !== idle?.member; earlier = earlier.previous) backlog.push(earlier);
    const run = earlier && idle ? idle : new Run(this.#context, this.#openData);
    for (const next of backlog.reverse()) await run.begin(next);
    return run;
  }
}

/** One decoder on its way through members that build on each other. */
class Run {
  member: Member | undefined;

  readonly #context: ReadContext;
  readonly #openData: OpenData;
  #decoder?: RarDecoder;
  #rest?: AsyncGenerator<Uint8Array>;
  #failure?: { member: Member; error: ArchiveError };

  constructor(context: ReadContext, openData: OpenData) {
    this.#context = context;
    this.#openData = openData;
  }

  async begin(member: Member): Promise<void> {
    await this.drain();
    this.member = member;
    this.#rest = this.#failure ? undefined : this.#decode(member);
  }

  /** The current member's next chunk. */
  async next(): Promise<Uint8Array | undefined> {
    if (this.#failure) {
      const { member, error } = this.#failure;
      const message = `the archive is solid, and "${member.path}" before this entry failed: ${error.message}`;
      throw new ArchiveError(error.code, message, { cause: error, hint: error.hint });
    }
    return (await this.#rest?.next())?.value;
  }

  /** A failure is not thrown here but kept, for the members that it spoils. */
  async drain(): Promise<void> {
    try {
      for await (const _ of this.#rest ?? []) await this.#context.pace();
    } catch (error) {
      if (error !== this.#failure?.error) throw error;
    }
  }

  async *#decode(member: Member): AsyncGenerator<Uint8Array> {
    let data: Source | undefined;
    try {
      data = new Source(await this.#openData(member));
      this.#decoder ??= await createDecoder(member.packing.method, this.#context.limits);
      yield* this.#decoder.decode(data, member.packing);
    } catch (error) {
      if (!(error instanceof ArchiveError)) throw error;
      this.#failure = { member, error: data && error !== data.failure ? inArchiveTerms(error) : error };
      throw this.#failure.error;
    }
  }
}

// Kept, because asking for a module again takes longer than decoding a small file.
let rar2: Promise<typeof import("@raft-archive/codecs/decompressors/rar2")> | undefined;
let rar3: Promise<typeof import("@raft-archive/codecs/decompressors/rar3")> | undefined;
let rar5: Promise<typeof import("@raft-archive/codecs/decompressors/rar5")> | undefined;

async function createDecoder(method: Method, limits: Limits): Promise<RarDecoder> {
  switch (method) {
    case "rar2":
      rar2 ??= import("@raft-archive/codecs/decompressors/rar2");
      return new (await rar2).Rar2Decoder(limits);
    case "rar3":
      rar3 ??= import("@raft-archive/codecs/decompressors/rar3");
      return new (await rar3).Rar3Decoder(limits);
    default:
      rar5 ??= import("@raft-archive/codecs/decompressors/rar5");
      return new (await rar5).Rar5Decoder(limits, method === "rar7" ? 7 : 5);
  }
}
