import {
  ArchiveError,
  checkLimit,
  encodeText,
  hasMagic,
  type Limits,
  type MaybePromise,
  type Source,
} from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { decodeLatin1, splitDevice, uint32 } from "@raft-archive/kit";
import { FIELD_HEADER_SIZE, NAME_FLAG, TIME_FIELDS } from "../layout.ts";
import { decodeLongTime, decodeShortTime, LONG_TIME_SIZE, SHORT_TIME_SIZE } from "../time.ts";
import type { Span } from "./records.ts";

/** What the fields of one directory record say. */
export interface RockRidge {
  name?: Uint8Array;
  linkTarget?: Uint8Array;
  posix?: { mode: number; linkCount: number; uid: number; gid: number; serial?: number };
  device?: { deviceMajor: number; deviceMinor: number };
  times?: Partial<Record<(typeof TIME_FIELDS)[number], Date>>;
  /** The record stands in for the directory at this block, which was moved because it lay too deep. */
  movedTo?: number;
  /** The record is such a directory, in the place that it was moved to. */
  isMoved?: boolean;
  /** The content is compressed, and has this size once it is not. */
  zisofsSize?: number;
  /** A way of storing the content that cannot be read. */
  unsupported?: string;
}

interface Field {
  tag: string;
  data: Uint8Array;
}

const SHARING_MARK = "SP\x07\x01\xbe\xef";
// CD-ROM XA puts 14 bytes of its own first.
const SHARING_MARK_OFFSETS = [0, 14];
const LONG_TIMES = 0x80;
const LEAST_DATA: Readonly<Record<string, number>> = { CE: 24, PX: 32, PN: 16, CL: 8, ZF: 12, NM: 1, SL: 1, TF: 1 };
const [SLASH, DOT, DOT_DOT] = ["/", ".", ".."].map(encodeText);

/** The root's own record tells whether records have fields, and where. Apple's extensions use the same scheme. */
export function findExtensions(systemUse: Uint8Array): { fieldsOffset: number; isRockRidge: boolean } | undefined {
  const start = SHARING_MARK_OFFSETS.find((offset) => hasMagic(systemUse, SHARING_MARK, offset));
  if (start === undefined) return undefined;
  return {
    fieldsOffset: systemUse[start + SHARING_MARK.length] || start,
    isRockRidge: splitFields(systemUse.subarray(start)).some(({ tag }) => ["RR", "PX", "ER", "CE"].includes(tag)),
  };
}

/** Reads records' fields, following them into continuation areas. */
export class RockRidgeReader {
  readonly #image: Source;
  readonly #blockSize: number;
  readonly #limits: Limits;
  /** Records that all point to one long chain of areas would take quadratic time. */
  #allowance: number;

  constructor(image: Source, blockSize: number, limits: Limits) {
    this.#image = image;
    this.#blockSize = blockSize;
    this.#limits = limits;
    // In a sound image each area has one owner, whose directory is listed twice at most.
    this.#allowance = 2 * image.size;
  }

  read(systemUse: Uint8Array): MaybePromise<RockRidge> {
    const fields = splitFields(systemUse);
    return continuationOf(fields, this.#blockSize) ? this.#readOn(fields) : interpret(fields);
  }

  async #readOn(fields: Field[]): Promise<RockRidge> {
    const visited = new Set<number>();
    for (let total = 0, next = continuationOf(fields, this.#blockSize); next; ) {
      const details = { offset: next.start };
      if (visited.has(next.start))
        throw new ArchiveError("corrupt", "Rock Ridge continuation areas form a loop", details);
      visited.add(next.start);
      total += next.size;
      checkLimit(this.#limits, "metadataSize", total, details);
      const more = splitFields(await this.#image.readAt(next.start, next.size));
      this.#allowance -= next.size;
      if (this.#allowance < 0) throw new ArchiveError("corrupt", "Rock Ridge continuation areas overlap", details);
      for (const field of more) fields.push(field);
      next = continuationOf(more, this.#blockSize);
    }
    return interpret(fields);
  }
}

function splitFields(area: Uint8Array): Field[] {
  const fields: Field[] = [];
  for (let at = 0; at + FIELD_HEADER_SIZE <= area.length; at += area[at + 2]) {
    const tag = String.fromCharCode(area[at], area[at + 1]);
    const length = area[at + 2];
    const least = LEAST_DATA[tag];
    const fits = length >= FIELD_HEADER_SIZE + (least ?? 0) && at + length <= area.length;
    if (!fits && least !== undefined) throw new ArchiveError("corrupt", `a Rock Ridge ${tag} field is damaged`);
    // Padding, or the data of some other system.
    if (!fits || tag === "ST") break;
    fields.push({ tag, data: area.subarray(at + FIELD_HEADER_SIZE, at + length) });
  }
  return fields;
}

function continuationOf(fields: Field[], blockSize: number): Span | undefined {
  const data = fields.find(({ tag }) => tag === "CE")?.data;
  return data && { start: uint32(data, 0) * blockSize + uint32(data, 8), size: uint32(data, 16) };
}

function interpret(fields: Field[]): RockRidge {
  const found: RockRidge = {};
  const nameParts: Uint8Array[] = [];
  const linkParts: Uint8Array[] = [];
  for (const { tag, data } of fields) {
    if (tag === "NM") nameParts.push(data.subarray(1));
    else if (tag === "SL") linkParts.push(data.subarray(1));
    else if (tag === "PX") found.posix = decodePosix(data);
    else if (tag === "TF") found.times = { ...found.times, ...decodeTimes(data) };
    else if (tag === "PN") found.device = decodeDevice(uint32(data, 0), uint32(data, 8));
    else if (tag === "CL") found.movedTo = uint32(data, 0);
    else if (tag === "RE") found.isMoved = true;
    else if (tag === "SF") found.unsupported = "Rock Ridge sparse files";
    else if (tag === "ZF" && hasMagic(data, "pz")) found.zisofsSize = uint32(data, 4);
    else if (tag === "ZF" || tag === "Z2") found.unsupported = `zisofs2 files ("${decodeLatin1(data.subarray(0, 2))}")`;
  }
  if (nameParts.some((part) => part.length > 0)) found.name = concat(nameParts);
  if (linkParts.length > 0) found.linkTarget = decodeLinkTarget(concat(linkParts));
  return found;
}

function decodePosix(data: Uint8Array): RockRidge["posix"] {
  return {
    mode: uint32(data, 0),
    linkCount: uint32(data, 8),
    uid: uint32(data, 16),
    gid: uint32(data, 24),
    serial: data.length >= 40 ? uint32(data, 32) : undefined,
  };
}

function decodeTimes(data: Uint8Array): RockRidge["times"] {
  const [flags] = data;
  const [size, decode] = flags & LONG_TIMES ? [LONG_TIME_SIZE, decodeLongTime] : [SHORT_TIME_SIZE, decodeShortTime];
  const times: RockRidge["times"] = {};
  let at = 1;
  for (const [bit, name] of TIME_FIELDS.entries()) {
    if (!(flags & (1 << bit)) || at + size > data.length) continue;
    const time = decode(data, at);
    if (time) times[name] = time;
    at += size;
  }
  return times;
}

/** mkisofs stores the major and the minor number. Other writers store the halves of a Linux `dev_t`. */
function decodeDevice(high: number, low: number): RockRidge["device"] {
  return high === 0 ? splitDevice(low) : { deviceMajor: high, deviceMinor: low };
}

/** A target is a list of parts, each with flags and a length. */
function decodeLinkTarget(parts: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  let needsSlash = false;
  for (let at = 0; at < parts.length; at += 2 + parts[at + 1]) {
    const flags = parts[at];
    const end = at + 2 + parts[at + 1];
    if (!(end <= parts.length)) throw new ArchiveError("corrupt", "a Rock Ridge SL field is damaged");
    if (needsSlash) pieces.push(SLASH);
    if (flags & NAME_FLAG.root) pieces.push(SLASH);
    else if (flags & NAME_FLAG.parent) pieces.push(DOT_DOT);
    else pieces.push(flags & NAME_FLAG.current ? DOT : parts.subarray(at + 2, end));
    needsSlash = !(flags & (NAME_FLAG.continues | NAME_FLAG.root));
  }
  return concat(pieces);
}
