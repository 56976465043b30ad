import type { Chunks, ReadContext, Source } from "@raft-archive/core";
import { flatten, iterate, type Steps, wait } from "@raft-archive/core/contract";
import { uint16, uint32 } from "@raft-archive/kit";
import { FIELD, FLAG, FULL_32, SIGNATURE } from "../layout.ts";
import type { Directory, Member } from "../reading/directory/index.ts";
import { findField, localHeaderLength, parseLocalHeader } from "../reading/header.ts";
import { readLocalHeader, sliceData, warnOfDifferences } from "../reading/member.ts";

/** With and without the signature, and with sizes of 4 and of 8 bytes. */
const DESCRIPTOR_LENGTHS = [12, 16, 20, 24];

/** Reads members as they lie. One source serves for all, as neighbours mostly come in turn. */
export class Originals {
  readonly #source: Source;
  readonly #directoryStart: number;
  readonly #context: ReadContext;

  constructor({ source, start }: Directory, context: ReadContext) {
    this.#source = source.slice(0);
    this.#directoryStart = start;
    this.#context = context;
  }

  /** The local header as one chunk, and then the data and its descriptor. Nothing is decoded. */
  chunksOf(member: Member, path: string): Chunks {
    const source = this.#source;
    const length = member.end - member.start;
    const space = source.position === member.start && length > 0 ? source.look(length) : undefined;
    const data = space?.length === length ? sliceData(member, space) : undefined;
    const headerLength = space && data ? localHeaderLength(space) : 0;
    const room = length - headerLength - (data?.length ?? 0);
    if (!space || !data || !(room === 0 || DESCRIPTOR_LENGTHS.includes(room))) return iterate(this.#read(member, path));
    source.consume(length);
    return [space.subarray(0, headerLength), space.subarray(headerLength)];
  }

  /** For a member that is not buffered, or that gives something to report. */
  *#read(member: Member, path: string): Steps<void, Uint8Array> {
    const source = this.#source;
    const header = yield* readLocalHeader(member, source);
    warnOfDifferences(member, header, path, this.#context);
    const descriptorStart = source.position + header.length + member.header.compressedSize;
    const length = yield* this.#descriptorLength(member, header, descriptorStart);
    // What stands before the directory is a signing block, which is reported as that.
    if (descriptorStart + length < member.end && member.end !== this.#directoryStart) {
      this.#context.tellManner?.({ unkept: "bytes between entries that the zip does not list" });
    }
    source.consume(header.length);
    yield header;
    yield* flatten(source.lend(descriptorStart + length - source.position));
  }

  *#descriptorLength({ header, end }: Member, local: Uint8Array, start: number): Steps<number> {
    const room = end - start;
    if (DESCRIPTOR_LENGTHS.includes(room)) return room;
    if (!(uint16(local, 6) & FLAG.descriptor) || room < DESCRIPTOR_LENGTHS[0]) return 0;
    const isSigned = uint32(yield* wait(this.#source.readAt(start, 4)), 0) === SIGNATURE.descriptor;
    const isWide =
      findField(parseLocalHeader(local), FIELD.zip64) || Math.max(header.size, header.compressedSize) >= FULL_32;
    return Math.min((isSigned ? 8 : 4) + (isWide ? 16 : 8), room);
  }
}
