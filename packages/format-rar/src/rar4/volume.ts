import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, hasMagic, type ReadContext, type Source } from "@raft-archive/core";
import { isAllZero } from "@raft-archive/core/contract";
import { viewOf } from "@raft-archive/kit";
import { Fields } from "../fields.ts";
import { type Framing, readEncryptedHeader, readHeader } from "../framing.ts";
import type { FileHeader, Volume } from "../headers.ts";
import type { Keyring } from "../keys.ts";
import { MAGIC } from "../magic.ts";
import { skipPadding } from "../signature.ts";
import { dataSizeOf, lengthBeforeComment, parseFileHeader, SALT_SIZE } from "./file-header.ts";

// Every block begins with these fields.
const CRC_AT = 0;
const TYPE_AT = 2;
const FLAGS_AT = 3;
const SIZE_AT = 5;
const COMMON_SIZE = 7;

const TYPE = { main: 0x73, file: 0x74, firstObsolete: 0x75, lastObsolete: 0x79, service: 0x7a, end: 0x7b };
const MAIN = { volume: 0x01, comment: 0x02, solid: 0x08, numbersParts: 0x10, encryptedHeaders: 0x80 };
const END = { nextVolume: 0x01, hasDataCrc: 0x02, hasNumber: 0x08 };
const HAS_DATA = 0x8000;
const MAIN_SIZE_BEFORE_COMMENT = 13;

const PLAIN: Framing = { sizeOf, isIntact };
// An obsolete block has no CRC to judge a password by, and is older than encrypted headers.
const ENCRYPTED: Framing = { sizeOf, isIntact: (header) => !isObsolete(header) && isIntact(header) };

interface Block {
  type: number;
  flags: number;
  /** What follows the common fields. */
  fields: Fields;
}

/** The block format of RAR 1.5 to 4. */
export class Rar4Volume implements Volume {
  number: number | undefined;
  solid = false;
  numbersExtensions = false;
  continues: boolean | "perhaps" = false;

  readonly #source: Source;
  readonly #context: ReadContext;
  readonly #keyring: Keyring;
  #flags = 0;
  #hasFiles = false;

  constructor(source: Source, context: ReadContext, keyring: Keyring) {
    this.#source = source;
    this.#context = context;
    this.#keyring = keyring;
  }

  /** Reads the main header, which follows the signature. */
  async open(): Promise<this> {
    const { type, flags, fields } = await this.#readBlock();
    if (type !== TYPE.main) throw fields.corrupt("the archive does not begin with its main header");
    this.#flags = flags;
    this.solid = (flags & MAIN.solid) !== 0;
    this.numbersExtensions = !(flags & MAIN.numbersParts);
    return this;
  }

  async nextFile(): Promise<FileHeader | undefined> {
    for (;;) {
      if (this.#hasFiles && (await this.#endsUnmarked())) return undefined;
      const { type, flags, fields } = await this.#readBlock();
      if (type === TYPE.end) return this.#end(flags, fields);
      if (type === TYPE.file) {
        this.#hasFiles = true;
        return parseFileHeader(flags, fields, this.#context);
      }
      if (type === TYPE.service) await this.#source.skip(dataSizeOf(flags, fields));
      else if (flags & HAS_DATA) await this.#source.skip(fields.uint32());
      await this.#context.pace();
    }
  }

  #end(flags: number, fields: Fields): undefined {
    this.continues = (flags & END.nextVolume) !== 0;
    if (flags & END.hasDataCrc) fields.uint32();
    if (flags & END.hasNumber) this.number = fields.uint16();
  }

  /** RAR 2 wrote no end block, and later versions can be told to leave it out. */
  async #endsUnmarked(): Promise<boolean> {
    const source = this.#source;
    const offset = source.position;
    // Long enough to reach past a salt, which may be all zeros.
    const ahead = await source.peek(SALT_SIZE + COMMON_SIZE);
    const mayBeCutSalt = this.#flags & MAIN.encryptedHeaders && ahead.length > 0 && ahead.length <= SALT_SIZE;
    if (mayBeCutSalt || !(isAllZero(ahead) || hasMagic(ahead, MAGIC))) return false;
    if ((await skipPadding(source, this.#context)) === "other") {
      throw new ArchiveError("corrupt", "a header is damaged: it is all zeros", { offset });
    }
    this.continues = this.#flags & MAIN.volume ? "perhaps" : false;
    this.#context.warnOnce("no-end-marker", "the archive has no end block, so a cut between entries would not show");
    return true;
  }

  async #readBlock(): Promise<Block> {
    const source = this.#source;
    const offset = source.position;
    const header = await (this.#flags & MAIN.encryptedHeaders
      ? readEncryptedHeader(source, ENCRYPTED, this.#keyring, { version: 4, salt: await source.read(SALT_SIZE) })
      : readHeader(source, PLAIN));
    const fields = new Fields(header.subarray(COMMON_SIZE), offset);
    return { type: header[TYPE_AT], flags: viewOf(header).getUint16(FLAGS_AT, true), fields };
  }
}

function sizeOf(header: Uint8Array): number {
  return viewOf(header).getUint16(SIZE_AT, true);
}

function isObsolete(header: Uint8Array): boolean {
  return header[TYPE_AT] >= TYPE.firstObsolete && header[TYPE_AT] <= TYPE.lastObsolete;
}

function isIntact(header: Uint8Array): boolean {
  const view = viewOf(header);
  const matchesUpTo = (end: number): boolean =>
    (crc32(header.subarray(TYPE_AT, end)) & 0xffff) === view.getUint16(CRC_AT, true);
  if (matchesUpTo(header.length)) return true;
  // RAR 2 put comments inside the main and file headers, but outside their CRC.
  const flags = view.getUint16(FLAGS_AT, true);
  if (header[TYPE_AT] === TYPE.main) return (flags & MAIN.comment) !== 0 && matchesUpTo(MAIN_SIZE_BEFORE_COMMENT);
  if (header[TYPE_AT] === TYPE.file) {
    return matchesUpTo(COMMON_SIZE + lengthBeforeComment(flags, header.subarray(COMMON_SIZE)));
  }
  // The CRC of an obsolete block covers no fixed range. What matters is that a damaged file header is not taken for one.
  return isObsolete(header) && !isIntact(Uint8Array.from(header).fill(TYPE.file, TYPE_AT, TYPE_AT + 1));
}
