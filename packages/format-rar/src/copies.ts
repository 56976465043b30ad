import { ArchiveError, type Chunks, type ReadContext, type Source } from "@raft-archive/core";
import { copyError } from "@raft-archive/kit";
import { Contents } from "./contents.ts";
import type { Keyring } from "./keys.ts";
import { type Member, readMembers } from "./members.ts";

/** For each copy, by its place among the entries, the member that holds its data. */
type Originals = Map<number, Member>;

/**
 * RAR 5 can store a file as a reference to an identical earlier one. To find those takes a second walk through the
 * headers, which is made when the first copy is read.
 */
export class Copies {
  readonly #source: Source;
  readonly #context: ReadContext;
  readonly #keyring: Keyring;
  readonly #contents: Contents;
  #found?: Promise<{ originals: Originals; solid: Member[] }>;
  #shelf?: Promise<Map<Member, (() => Chunks) | ArchiveError>>;

  constructor(source: Source, context: ReadContext, keyring: Keyring) {
    this.#source = source;
    this.#context = context;
    this.#keyring = keyring;
    this.#contents = new Contents(context, keyring, true);
  }

  async *read(place: number, originalPath: string): AsyncGenerator<Uint8Array> {
    if (!this.#source.seekable) {
      const message = `it is stored as a copy of "${originalPath}", which a stream cannot go back to`;
      throw new ArchiveError("unsupported", message, { hint: "Read the archive without --stream." });
    }
    this.#found ??= this.#findOriginals();
    const { originals, solid } = await this.#found;
    const original = originals.get(place);
    if (!original) throw new ArchiveError("corrupt", `it is a copy of "${originalPath}", which is no earlier file`);
    if (!original.previous) return yield* this.#contents.read(original);
    this.#shelf ??= this.#shelve(solid);
    const shelved = (await this.#shelf).get(original);
    if (shelved instanceof ArchiveError) throw copyError(shelved);
    yield* shelved?.() ?? [];
  }

  async #findOriginals(): Promise<{ originals: Originals; solid: Member[] }> {
    const originals: Originals = new Map();
    const byPath = new Map<string, Member>();
    const solid: Member[] = [];
    let place = 0;
    try {
      for await (const { header, member } of readMembers(this.#source.slice(0), this.#context, this.#keyring)) {
        const { copyOf, entry } = header;
        const alias = entry.type === "hardlink" ? entry.linkTarget : copyOf;
        const holder = alias === undefined ? member : byPath.get(alias);
        if (holder && (entry.type === "file" || entry.type === "hardlink")) byPath.set(entry.path, holder);
        if (holder && copyOf !== undefined) originals.set(place, holder);
        if (member.previous) solid.push(member);
        place++;
        await this.#context.pace();
      }
    } catch (error) {
      // The first walk reports it when it gets there. The copies before it can be read.
      if (!(error instanceof ArchiveError)) throw error;
    }
    const wanted = new Set(originals.values());
    return { originals, solid: solid.filter((member) => wanted.has(member)) };
  }

  /** Decodes the solid originals in one pass and spools them. Going back for each would take quadratic time. */
  async #shelve(members: readonly Member[]): Promise<Map<Member, (() => Chunks) | ArchiveError>> {
    const spool = this.#context.createSpool();
    const shelf = new Map<Member, (() => Chunks) | ArchiveError>();
    for (const member of members) {
      const start = spool.sink.position;
      try {
        for await (const chunk of this.#contents.read(member)) {
          await spool.sink.write(chunk);
          await this.#context.pace();
        }
        const length = spool.sink.position - start;
        shelf.set(member, () => spooled.slice(start, length).chunks());
      } catch (error) {
        if (!(error instanceof ArchiveError)) throw error;
        shelf.set(member, error);
      }
    }
    const spooled = await spool.toSource();
    return shelf;
  }
}
