import { ArchiveError } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { uint16, uint32, viewOf } from "@raft-archive/kit";
import { FIELD, FULL_16, FULL_32, LENGTH, VERSION } from "../../layout.ts";
import { findField, parseCentralHeader } from "../../reading/header.ts";
import { allocate, FieldWriter } from "./fields.ts";

const AT = {
  version: 6,
  compressedSize: 20,
  size: 24,
  nameLength: 28,
  fieldsLength: 30,
  volume: 34,
  offset: 42,
} as const;

/** A central header for a member that now lies at `offset`, and is the same in all else. */
export function movedCentralHeader(old: Uint8Array, offset: number): Uint8Array {
  const record = allocate(old.length);
  record.set(old);
  // Volumes that were joined are one now.
  if (uint16(record, AT.volume) !== FULL_16) record.fill(0, AT.volume, AT.volume + 2);
  const isWide = uint32(record, AT.offset) === FULL_32;
  if (!isWide && offset < FULL_32) {
    for (let i = 0; i < 4; i++) record[AT.offset + i] = offset >>> (8 * i);
    return record;
  }
  const field = findField(parseCentralHeader(record), FIELD.zip64);
  const fieldsStart = LENGTH.central + uint16(record, AT.nameLength);
  const start = field ? field.byteOffset - record.byteOffset : fieldsStart;
  // The Zip64 field holds the values that are marked as full, in the order: size, compressed size, offset.
  const sizes = [AT.size, AT.compressedSize].filter((at) => uint32(record, at) === FULL_32).length;
  const at = start + Math.min(8 * sizes, field?.length ?? 0);
  const value = new FieldWriter(8).uint64(offset).bytes;
  if (isWide && field && at + 8 <= start + field.length) {
    record.set(value, at);
    return record;
  }
  const added = field ? value : FieldWriter.extra(FIELD.zip64, 8).copy(value).bytes;
  const fieldsLength = uint16(record, AT.fieldsLength) + added.length;
  if (fieldsLength > FULL_16) throw new ArchiveError("unsupported", "its header has no room for an offset past 4 GiB");
  const grown = concat([record.subarray(0, at), added, record.subarray(at)]);
  const view = viewOf(grown);
  if (field) view.setUint16(start - 2, field.length + 8, true);
  view.setUint16(AT.fieldsLength, fieldsLength, true);
  view.setUint32(AT.offset, FULL_32, true);
  grown[AT.version] = Math.max(grown[AT.version], VERSION.zip64);
  return grown;
}
