import { ArchiveError, decodeText, hasMagic, type ReadContext, type Source } from "@raft-archive/core";
import { decodeLatin1, uint32, viewOf } from "@raft-archive/kit";
import { DESCRIPTOR, DESCRIPTOR_TYPE, FIRST_DESCRIPTOR_SECTOR, NAME_WIDTH, SECTOR_SIZE, SIGNATURE } from "../layout.ts";
import { decodeRecord, readOwnRecord, type Span } from "./records.ts";
import { findExtensions } from "./rock-ridge.ts";

/** The directory tree that tells most, of the several that an image can have. */
export interface Volume {
  root: Span;
  blockSize: number;
  /** How long the whole image should be. */
  size: number;
  isJoliet: boolean;
  /** Where the extensions' fields begin in each record's system use area, if there are any. */
  fieldsOffset?: number;
}

const BLOCK_SIZES = [512, 1024, 2048];
const JOLIET_ESCAPES = ["%/@", "%/C", "%/E"];
const ENHANCED_VERSION = 2;
const UDF_SIGNATURE = "BEA01";

export async function readVolume(image: Source, context: ReadContext): Promise<Volume> {
  const descriptors = await readDescriptors(image, context);
  const primary = descriptors.find((bytes) => bytes[DESCRIPTOR.type] === DESCRIPTOR_TYPE.primary);
  if (!primary) throw new ArchiveError("corrupt", "the ISO image has no primary volume descriptor");
  const name = decodeText(primary.subarray(DESCRIPTOR.volumeName, DESCRIPTOR.volumeName + NAME_WIDTH));
  const boots = descriptors.some((bytes) => bytes[DESCRIPTOR.type] === DESCRIPTOR_TYPE.boot);
  context.tellManner?.({ surroundings: name.replace(/[ \0]+$/, ""), unkept: boots ? "the boot record" : undefined });
  const plain = decodeDescriptor(primary);
  const root = await readOwnRecord(image, plain.root.start, plain.blockSize);
  const extensions = findExtensions(root.systemUse);

  // ISO 9660:1999 calls its tree of long names "enhanced".
  const others = descriptors.filter((bytes) => bytes[DESCRIPTOR.type] === DESCRIPTOR_TYPE.supplementary);
  const better = others.find(isJoliet) ?? others.find((bytes) => bytes[DESCRIPTOR.version] === ENHANCED_VERSION);
  if (better && !extensions?.isRockRidge) return { ...decodeDescriptor(better), isJoliet: isJoliet(better) };
  return { ...plain, fieldsOffset: extensions?.fieldsOffset };
}

/** The first descriptor of each kind. */
async function readDescriptors(image: Source, context: ReadContext): Promise<Uint8Array[]> {
  const descriptors = new Map<string, Uint8Array>();
  for (let offset = FIRST_DESCRIPTOR_SECTOR * SECTOR_SIZE; ; offset += SECTOR_SIZE) {
    const bytes = await image.readAt(offset, SECTOR_SIZE);
    if (descriptors.size === 0 && hasMagic(bytes, UDF_SIGNATURE, DESCRIPTOR.signature)) {
      throw new ArchiveError("unsupported", "this image has only a UDF file system, which is not supported");
    }
    if (!hasMagic(bytes, SIGNATURE, DESCRIPTOR.signature)) {
      throw new ArchiveError("corrupt", "a volume descriptor of the ISO image is damaged", { offset });
    }
    if (bytes[DESCRIPTOR.type] === DESCRIPTOR_TYPE.terminator) {
      await warnOfUdf(image, offset + SECTOR_SIZE, context);
      return [...descriptors.values()];
    }
    const kind = `${bytes[DESCRIPTOR.type]} ${bytes[DESCRIPTOR.version]} ${isJoliet(bytes)}`;
    if (!descriptors.has(kind)) descriptors.set(kind, bytes);
    await context.pace();
  }
}

/** Windows installation images keep their files in UDF, and only a note in ISO 9660. */
async function warnOfUdf(image: Source, offset: number, context: ReadContext): Promise<void> {
  if (offset + SECTOR_SIZE > image.size) return;
  if (!hasMagic(await image.readAt(offset, SECTOR_SIZE), UDF_SIGNATURE, DESCRIPTOR.signature)) return;
  context.tellManner?.({ unkept: "the UDF file system" });
  context.warnOnce("udf-ignored", "the image also has a UDF file system, which is not read and may hold more files");
}

function isJoliet(descriptor: Uint8Array): boolean {
  return JOLIET_ESCAPES.includes(decodeLatin1(descriptor.subarray(DESCRIPTOR.escapes, DESCRIPTOR.escapes + 3)));
}

function decodeDescriptor(bytes: Uint8Array): Volume {
  const blockSize = viewOf(bytes).getUint16(DESCRIPTOR.blockSize, true);
  if (!BLOCK_SIZES.includes(blockSize)) {
    throw new ArchiveError("corrupt", `the ISO image states an impossible block size of ${blockSize}`);
  }
  const root = decodeRecord(bytes.subarray(DESCRIPTOR.root), blockSize, FIRST_DESCRIPTOR_SECTOR * SECTOR_SIZE);
  return { root, blockSize, size: uint32(bytes, DESCRIPTOR.blockCount) * blockSize, isJoliet: false };
}
