// yazl needs Node's streams, so elsewhere this twin gives the same bytes.
import { concat, NO_BYTES } from "@raft-archive/core/contract";
import { FIELD, FLAG, FULL_16, FULL_32, HOST, LENGTH, METHOD, SIGNATURE, VERSION } from "../../layout.ts";
import { FieldWriter } from "./fields.ts";
import type { EndValues, RecordEncoder, RecordValues } from "./values.ts";

const MADE_BY = (HOST.unix << 8) | VERSION.specification;

const narrow = (value: number): number => Math.min(value, FULL_32);

/** The fields from the version that is needed to the date, which both headers have. */
function sharedFields(record: FieldWriter, values: RecordValues, version: number): FieldWriter {
  const flags = FLAG.utf8 | (values.hasDescriptor ? FLAG.descriptor : 0);
  return record.uint16(version).uint16(flags).uint16(METHOD.stored).uint16(values.dosTime).uint16(values.dosDate);
}

function localHeader(values: RecordValues): Uint8Array {
  const { name, hasDescriptor } = values;
  const record = sharedFields(
    new FieldWriter(LENGTH.local + name.length).uint32(SIGNATURE.local),
    values,
    VERSION.plain,
  );
  if (hasDescriptor) record.uint32(0).uint32(0).uint32(0);
  else record.uint32(values.crc).uint32(narrow(values.compressedSize)).uint32(narrow(values.size));
  return record.uint16(name.length).uint16(0).copy(name).bytes;
}

function descriptor({ crc, compressedSize, size }: RecordValues, wide: boolean): Uint8Array {
  const isWide = wide || Math.max(compressedSize, size) >= FULL_32;
  const record = new FieldWriter(isWide ? 24 : 16).uint32(SIGNATURE.descriptor).uint32(crc);
  return (isWide ? record.uint64(compressedSize).uint64(size) : record.uint32(compressedSize).uint32(size)).bytes;
}

function centralHeader(values: RecordValues): Uint8Array {
  const { name, comment, compressedSize, size, offset } = values;
  const isWide = Math.max(compressedSize, size, offset) >= FULL_32;
  const field = isWide
    ? FieldWriter.extra(FIELD.zip64, 24).uint64(size).uint64(compressedSize).uint64(offset).bytes
    : NO_BYTES;
  const stated = (value: number): number => (isWide ? FULL_32 : value);
  const record = new FieldWriter(LENGTH.central + name.length + field.length + comment.length);
  sharedFields(record.uint32(SIGNATURE.central).uint16(MADE_BY), values, isWide ? VERSION.zip64 : VERSION.plain);
  record.uint32(values.crc).uint32(stated(compressedSize)).uint32(stated(size));
  record.uint16(name.length).uint16(field.length).uint16(comment.length);
  const [volume, internalAttributes] = [0, 0];
  record.uint16(volume).uint16(internalAttributes).uint32(values.attributes).uint32(stated(offset));
  return record.copy(name).copy(field).copy(comment).bytes;
}

function endRecords({ count, directoryStart, directoryEnd, comment }: EndValues): Uint8Array {
  const [volume, volumeCount] = [0, 1];
  const size = directoryEnd - directoryStart;
  const end = new FieldWriter(LENGTH.end + comment.length).uint32(SIGNATURE.end).uint16(volume).uint16(volume);
  end.uint16(Math.min(count, FULL_16)).uint16(Math.min(count, FULL_16));
  end.uint32(narrow(size)).uint32(narrow(directoryStart)).uint16(comment.length).copy(comment);
  if (count < FULL_16 && size < FULL_32 && directoryStart < FULL_32) return end.bytes;

  // The record's length leaves out the signature and the length itself.
  const wide = new FieldWriter(LENGTH.zip64End).uint32(SIGNATURE.zip64End).uint64(LENGTH.zip64End - 12);
  wide.uint16(MADE_BY).uint16(VERSION.zip64).uint32(volume).uint32(volume);
  wide.uint64(count).uint64(count).uint64(size).uint64(directoryStart);
  const locator = new FieldWriter(LENGTH.zip64Locator).uint32(SIGNATURE.zip64Locator);
  locator.uint32(volume).uint64(directoryEnd).uint32(volumeCount);
  return concat([wide.bytes, locator.bytes, end.bytes]);
}

export const records: RecordEncoder = { localHeader, descriptor, centralHeader, endRecords };
