import { ArchiveError, type ReadContext, type Source } from "@raft-archive/core";
import { blame } from "@raft-archive/core/contract";
import type { FileHeader, Packing } from "./headers.ts";
import type { Keyring } from "./keys.ts";
import { type Part, VolumeSet } from "./volumes.ts";

/** One file's data, wherever its parts lie. */
export class Member {
  readonly path: string;
  readonly packing: Packing;
  /** Those found so far. */
  readonly parts: Part[];
  /** In a solid archive, the member that has to be decoded before this one. */
  previous: Member | undefined;
  /** The first of the members that build on each other. */
  first: Member = this;
  /** The one that opened it. */
  password: string | undefined;

  readonly #volumes: VolumeSet;
  #passed = false;

  constructor(header: FileHeader, part: Part, volumes: VolumeSet) {
    this.path = header.entry.path;
    this.packing = header.packing;
    this.parts = [part];
    this.#volumes = volumes;
  }

  /** Whether its data goes through a decoder. Stored and empty members leave a solid archive's state alone. */
  get compressed(): boolean {
    const [{ size, continues }] = this.parts;
    return this.packing.method !== "stored" && (size > 0 || continues);
  }

  get lastPart(): Part {
    return this.parts[this.parts.length - 1];
  }

  async *data(): AsyncGenerator<Uint8Array> {
    for (let index = 0; index < this.parts.length; index++) {
      yield* this.parts[index].read();
      if (index === this.parts.length - 1 && this.lastPart.continues) await this.#findNextPart();
    }
  }

  /** Moves the input past this member, and so finds all its parts. */
  async pass(): Promise<void> {
    if (this.#passed) return;
    try {
      while (this.lastPart.continues) await this.#findNextPart();
      await this.#volumes.skipData();
    } catch (error) {
      throw blame(error, this.path);
    }
    this.#passed = true;
  }

  async #findNextPart(): Promise<void> {
    const next = await this.#volumes.nextFile(true);
    if (!next?.header.beganEarlier || next.header.entry.path !== this.path) {
      return this.#volumes.fail(outOfPlace(next?.part, "does not continue this entry"));
    }
    this.parts.push(next.part);
    this.packing.size ??= next.header.packing.size;
  }
}

/** Each file's first header with its data. Where the source can seek, the data stays readable afterwards. */
export async function* readMembers(
  source: Source,
  context: ReadContext,
  keyring: Keyring,
): AsyncGenerator<{ header: FileHeader; member: Member; inSolidArchive: boolean }> {
  const volumes = await new VolumeSet(source, context, keyring).open();
  let isFirst = true;
  let lastCompressed: Member | undefined;
  for (let next = await volumes.nextFile(false); next; next = await volumes.nextFile(false)) {
    const { header, part } = next;
    const member = new Member(header, part, volumes);
    if (header.beganEarlier) {
      if (!isFirst) volumes.fail(outOfPlace(part, "begins in the middle of another entry"));
      const hint = "Open the first volume of the set.";
      member.packing.refusal = new ArchiveError("truncated", "it begins in an earlier volume", { hint });
    }
    isFirst = false;
    if (member.compressed) {
      if (member.packing.solid && (source.seekable || volumes.solid)) member.previous = lastCompressed;
      member.first = member.previous?.first ?? member;
      lastCompressed = member;
    }
    if (source.seekable) await member.pass();
    yield { header, member, inSolidArchive: volumes.solid };
    await member.pass();
  }
}

function outOfPlace(part: Part | undefined, symptom: string): ArchiveError {
  const volume = part?.volume ?? "the next volume";
  return new ArchiveError("corrupt", `${volume} ${symptom}: it is out of place or of another set`);
}
