// Completes the plain records with what their encoder has no word for: methods, flags, encryption and extra fields.
import { concat } from "@raft-archive/core/contract";
import { uint16 } from "@raft-archive/kit";
import { records } from "#platform/writing/records/encoder";
import { AES, FIELD, FLAG, LENGTH, METHOD, METHODS, VERSION } from "../../layout.ts";
import { allocate, FieldWriter } from "./fields.ts";
import type { Member } from "./member.ts";

/** The strength that stands for AES-256. */
const AES_STRENGTH = 3;

/** Where the fields that both headers share start, and where each is from there. */
const [LOCAL, CENTRAL] = [4, 6];
const AT = { version: 0, flags: 2, method: 4, sizes: 14, fieldsLength: 24 } as const;
const HOST_AT = 5;
const ZIP64_DATA_LENGTH = 16;
const PADDING_SIGNATURE = 0xa028;

export function localHeader(member: Member): Uint8Array {
  const record = records.localHeader(member);
  if (member.zip64 === "yes") {
    record.fill(0xff, LOCAL + AT.sizes, LOCAL + AT.sizes + 8);
    setUint16(record, LOCAL + AT.version, VERSION.zip64);
  }
  const fields = member.zip64 === "no" ? member.localFields : concat([zip64Field(member), member.localFields]);
  return complete(record, LOCAL, member, fields, record.length);
}

export function descriptor(member: Member): Uint8Array {
  return records.descriptor(member, member.zip64 === "yes");
}

export function centralHeader(member: Member): Uint8Array {
  const record = records.centralHeader(member);
  record[HOST_AT] = member.host;
  const fieldsEnd = LENGTH.central + member.name.length + uint16(record, CENTRAL + AT.fieldsLength);
  return complete(record, CENTRAL, member, member.centralFields, fieldsEnd);
}

function complete(record: Uint8Array, start: number, member: Member, given: Uint8Array, insertAt: number): Uint8Array {
  const isAes = member.encryption === "aes";
  const fields = isAes ? concat([given, aesField(member)]) : given;
  const version = Math.max(uint16(record, start), METHODS[member.method]?.version ?? 0, isAes ? VERSION.aes : 0);
  const flags = uint16(record, start + AT.flags) | member.flags | (member.encryption ? FLAG.encrypted : 0);
  setUint16(record, start + AT.version, version);
  setUint16(record, start + AT.flags, member.isUtf8 ? flags : flags & ~FLAG.utf8);
  setUint16(record, start + AT.method, isAes ? METHOD.aes : member.method);
  setUint16(record, start + AT.fieldsLength, uint16(record, start + AT.fieldsLength) + fields.length);
  if (fields.length === 0) return record;
  const whole = allocate(record.length + fields.length);
  whole.set(record);
  if (insertAt < record.length) whole.copyWithin(insertAt + fields.length, insertAt, record.length);
  whole.set(fields, insertAt);
  return whole;
}

function zip64Field({ zip64, hasDescriptor, size, compressedSize }: Member): Uint8Array {
  if (zip64 === "room") return FieldWriter.extra(FIELD.padding, ZIP64_DATA_LENGTH).uint16(PADDING_SIGNATURE).bytes;
  const field = FieldWriter.extra(FIELD.zip64, ZIP64_DATA_LENGTH);
  return (hasDescriptor ? field : field.uint64(size).uint64(compressedSize)).bytes;
}

function aesField({ method }: Member): Uint8Array {
  const VENDOR = 0x4541;
  return FieldWriter.extra(FIELD.aes, 7).uint16(AES.versionWithoutCrc).uint16(VENDOR).uint8(AES_STRENGTH).uint16(method)
    .bytes;
}

function setUint16(record: Uint8Array, at: number, value: number): void {
  record[at] = value;
  record[at + 1] = value >> 8;
}
