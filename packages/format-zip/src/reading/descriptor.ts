// A descriptor follows the data of an entry whose checksum and sizes were not known when its header was written.
// Its signature is optional, and nothing reliable says whether its sizes take four bytes or eight.

import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { ArchiveError, type Source } from "@raft-archive/core";
import { uint16, uint32, uint64 } from "@raft-archive/kit";
import { FLAG, METHOD, SIGNATURE, WRAP } from "../layout.ts";
import type { Header } from "./header.ts";

interface Descriptor extends Pick<Header, "crc" | "compressedSize" | "size"> {
  length: number;
}

/** "PK", with which every signature starts. */
const RECORD_MARK = 0x4b50;
/** The longest descriptor and the signature after it. */
const LOOKAHEAD = 28;
/** How far before the next record a descriptor without a signature starts. */
const UNSIGNED_LENGTHS = [20, 12];

/** The readings of the bytes at `at` as the descriptor of `dataLength` bytes. */
function readingsAt(bytes: Uint8Array, at: number, dataLength: number): Descriptor[] {
  const readings: Descriptor[] = [];
  for (const start of uint32(bytes, at) === SIGNATURE.descriptor ? [at + 4, at] : [at]) {
    // Narrow sizes wrap in archives written without Zip64.
    for (const [width, read, compressedSize] of [
      [4, uint32, dataLength % WRAP] as const,
      [8, uint64, dataLength] as const,
    ]) {
      const end = start + 4 + 2 * width;
      if (end > bytes.length || read(bytes, start + 4) !== compressedSize) continue;
      readings.push({ crc: uint32(bytes, start), compressedSize, size: read(bytes, end - width), length: end - at });
    }
  }
  return readings;
}

function precedesRecord(bytes: Uint8Array, at: number, { length }: Descriptor): boolean {
  const signature = uint32(bytes, at + length);
  return signature === SIGNATURE.local || signature === SIGNATURE.central;
}

function accept(source: Source, header: Header, { length, ...values }: Descriptor): void {
  source.consume(length);
  Object.assign(header, values);
}

/** Reads the descriptor that stands here, after `dataLength` bytes that decoded to `size`, into `header`. */
export async function readDescriptor(source: Source, header: Header, dataLength: number, size: number): Promise<void> {
  const bytes = await source.peek(LOOKAHEAD);
  const readings = readingsAt(bytes, 0, dataLength);
  const descriptor =
    readings.find((reading) => precedesRecord(bytes, 0, reading)) ??
    readings.find((reading) => reading.size % WRAP === size % WRAP);
  if (descriptor) return accept(source, header, descriptor);
  // If the input ends here, that is the fault to report.
  await source.read(LOOKAHEAD);
  throw new ArchiveError("corrupt", "the data descriptor does not match the data", { offset: source.position });
}

/**
 * Yields data that does not mark its own end, up to the descriptor that states its very length and, where the data is
 * the content, its checksum. A zip that is stored inside this one has descriptors too, but none that fit.
 */
export async function* dataBeforeDescriptor(source: Source, header: Header): AsyncGenerator<Uint8Array> {
  const isContent = header.method === METHOD.stored && !(header.flags & FLAG.encrypted);
  let passed = 0;
  let crc = 0;
  let sawOtherChecksum = false;
  for (;;) {
    const isLast = !(await source.fill(2 * LOOKAHEAD));
    const bytes = source.look();
    const searchable = isLast ? bytes.length : bytes.length - LOOKAHEAD;
    const { at = searchable, descriptor } = findByLength(bytes, searchable, passed, isContent) ?? {};
    if (descriptor && (!isContent || descriptor.crc === crc32(bytes.subarray(0, at), crc))) {
      source.consume(at);
      accept(source, header, descriptor);
      return yield bytes.subarray(0, at);
    }
    if (isLast && !descriptor) {
      if (sawOtherChecksum) throw new ArchiveError("checksum", "checksum mismatch, the entry is damaged");
      // This fails as any read past the end does.
      await source.read(bytes.length + 1);
    }
    sawOtherChecksum ||= descriptor !== undefined;
    const data = await source.read(descriptor ? at + 1 : at);
    passed += data.length;
    if (isContent) crc = crc32(data, crc);
    yield data;
  }
}

/** The first descriptor before `end` that states its own distance from the data's start, and that a record follows. */
function findByLength(
  bytes: Uint8Array,
  end: number,
  passed: number,
  isContent: boolean,
): { at: number; descriptor: Descriptor } | undefined {
  for (const at of likelyStarts(bytes, end)) {
    for (const descriptor of readingsAt(bytes, at, passed + at)) {
      if (isContent && descriptor.size !== descriptor.compressedSize) continue;
      const isCutOff = at + descriptor.length + 4 > bytes.length;
      if (isCutOff || precedesRecord(bytes, at, descriptor)) return { at, descriptor };
    }
  }
  return undefined;
}

/** The places before `end` where a descriptor could start: at its signature, or a fixed way before a record's. */
function* likelyStarts(bytes: Uint8Array, end: number): Generator<number> {
  for (let mark = bytes.indexOf(0x50); mark >= 0; mark = bytes.indexOf(0x50, mark + 1)) {
    if (uint16(bytes, mark) !== RECORD_MARK) continue;
    for (const distance of uint32(bytes, mark) === SIGNATURE.descriptor ? [0] : UNSIGNED_LENGTHS) {
      if (mark >= distance && mark - distance < end) yield mark - distance;
    }
  }
}
