import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, checkLimit, type ReadContext, type Source } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";
import { Fields } from "../fields.ts";
import { type Framing, readEncryptedHeader, readHeader } from "../framing.ts";
import type { FileHeader, Volume } from "../headers.ts";
import { CIPHER_BLOCK_SIZE, type Keyring } from "../keys.ts";
import { type Block, parseFileHeader } from "./file-header.ts";
import { type Rar5Encryption, readEncryption } from "./records.ts";

const TYPE = { main: 1, file: 2, encryption: 4, end: 5 };
const HAS = { extraArea: 0x01, data: 0x02 };
const MAIN = { hasNumber: 0x02, solid: 0x04 };
const END_HAS_NEXT_VOLUME = 0x01;

const CRC_SIZE = 4;
const LONGEST_SIZE_FIELD = 3;
const FRAMING: Framing = { sizeOf, isIntact };

/** The block format of RAR 5 and later. */
export class Rar5Volume implements Volume {
  number = 0;
  solid = false;
  readonly numbersExtensions = false;
  continues = false;

  readonly #source: Source;
  readonly #context: ReadContext;
  readonly #keyring: Keyring;
  #encryption?: Rar5Encryption;

  constructor(source: Source, context: ReadContext, keyring: Keyring) {
    this.#source = source;
    this.#context = context;
    this.#keyring = keyring;
  }

  /** Reads the main header, which follows the signature and, if headers are encrypted, the block that says so. */
  async open(): Promise<this> {
    let block = await this.#readBlock();
    if (block.type === TYPE.encryption) {
      const { encryption } = readEncryption(block.fields, "headers");
      if (encryption instanceof ArchiveError) throw encryption;
      this.#encryption = encryption;
      block = await this.#readBlock();
    }
    const { type, fields, dataSize } = block;
    if (type !== TYPE.main) throw fields.corrupt("the archive does not begin with its main header");
    const flags = fields.variable();
    this.solid = (flags & MAIN.solid) !== 0;
    if (flags & MAIN.hasNumber) this.number = fields.variable();
    await this.#source.skip(dataSize);
    return this;
  }

  async nextFile(): Promise<FileHeader | undefined> {
    for (;;) {
      const block = await this.#readBlock();
      if (block.type === TYPE.file) return parseFileHeader(block, this.#context);
      await this.#source.skip(block.dataSize);
      if (block.type === TYPE.end) {
        this.continues = (block.fields.variable() & END_HAS_NEXT_VOLUME) !== 0;
        return undefined;
      }
      await this.#context.pace();
    }
  }

  async #readBlock(): Promise<Block> {
    const source = this.#source;
    const offset = source.position;
    const encryption = this.#encryption && { ...this.#encryption, iv: await source.read(CIPHER_BLOCK_SIZE) };
    const header = await (encryption
      ? readEncryptedHeader(source, FRAMING, this.#keyring, encryption)
      : readHeader(source, FRAMING));
    checkLimit(this.#context.limits, "metadataSize", header.length, { offset });
    const all = new Fields(header.subarray(CRC_SIZE), offset);
    all.variable();
    const type = all.variable();
    const flags = all.variable();
    const extraSize = flags & HAS.extraArea ? all.variable() : 0;
    const dataSize = flags & HAS.data ? all.checkSize(all.variable()) : 0;
    return { type, flags, dataSize, fields: all.part(all.left - extraSize), extra: all.part(extraSize) };
  }
}

function sizeOf(start: Uint8Array): number {
  const bytes = start.subarray(CRC_SIZE, CRC_SIZE + LONGEST_SIZE_FIELD);
  // A size with no end is damage, which the CRC then reports.
  if (bytes.every((byte) => byte >= 0x80)) return 0;
  const fields = new Fields(bytes, 0);
  return fields.variable() + fields.position + CRC_SIZE;
}

function isIntact(header: Uint8Array): boolean {
  return crc32(header.subarray(CRC_SIZE)) === viewOf(header).getUint32(0, true);
}
