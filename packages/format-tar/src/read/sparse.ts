// The layouts of a sparse file. All but Solaris's store the data of the extents alone, one after another.
import {
  ArchiveError,
  type Chunks,
  checkLimit,
  decodeText,
  type Extent,
  type Limits,
  Source,
} from "@raft-archive/core";
import { type Steps, wait } from "@raft-archive/core/contract";
import { decodeLatin1 } from "@raft-archive/kit";
import {
  BLOCK_SIZE,
  EXTENT_NUMBER_SIZE,
  GNU_FIELDS,
  SPARSE_BLOCK_FIELDS,
  type SparseLayout,
  XSTAR_FIELDS,
} from "../block/layout.ts";
import { parseCount } from "../block/records.ts";
import type { Extension } from "./extensions.ts";
import { readCount, variantOf } from "./header.ts";
import { type Records, textAt } from "./pax.ts";

/** A map as it was found. A number that did not parse is undefined. */
export interface RawMap {
  /** Offsets and lengths in turn. */
  numbers: (number | undefined)[];
  size: number | undefined;
}

/** Old GNU and star: the map starts in the header and runs on in blocks that its size does not count. */
export async function readBlockMap(
  header: Uint8Array,
  source: Source,
  limits: Limits,
  records?: Records,
): Promise<RawMap> {
  const isStar = variantOf(header) === "xstar";
  const fields = isStar ? XSTAR_FIELDS : GNU_FIELDS;
  const numbers: RawMap["numbers"] = [];
  const take = (block: Uint8Array, { extents, isExtended }: SparseLayout): boolean => {
    for (let at = extents.offset; at < extents.offset + extents.length && block[at] !== 0; at += EXTENT_NUMBER_SIZE) {
      numbers.push(readCount(block, { offset: at, length: EXTENT_NUMBER_SIZE }));
    }
    return block[isExtended.offset] !== 0;
  };
  // Later versions of star leave the header to the prefix, and start the map in the next block.
  const startsLater = isStar && (header[XSTAR_FIELDS.prefix.offset] !== 0 || header[fields.extents.offset] === 0);
  let hasMore = startsLater || take(header, fields);
  for (let bytes = BLOCK_SIZE; hasMore; bytes += BLOCK_SIZE) {
    checkLimit(limits, "metadataSize", bytes, { offset: source.position });
    hasMore = take(await source.read(BLOCK_SIZE), SPARSE_BLOCK_FIELDS);
  }
  const stated = records && textAt(records, "SCHILY.realsize");
  return { numbers, size: stated ? parseCount(stated) : readCount(header, fields.realSize) };
}

/** GNU's three pax layouts, or undefined if the entry uses none. Version 1.0 takes its map from the content. */
export function* readPaxMap(
  { records, local }: Extension,
  source: Source,
  stored: number,
  limits: Limits,
): Steps<RawMap | undefined> {
  const text = (key: string): string | undefined => textAt(records, `GNU.sparse.${key}`);
  const [major, statedSize] = [text("major"), text("realsize") ?? text("size")];
  if (major === undefined && statedSize === undefined && !text("map") && !text("offset")) return undefined;
  const size = parseCount(statedSize ?? "");
  const version = `${major ?? 0}.${text("minor") ?? 0}`;
  if (version === "1.0") return { numbers: yield* wait(readMapLines(source, stored, limits)), size };
  if (version !== "0.0" && version !== "0.1") {
    throw new ArchiveError("unsupported", `version ${version} of GNU's sparse layout is not known`);
  }
  const repeated = local.filter(([key]) => key === "GNU.sparse.offset" || key === "GNU.sparse.numbytes");
  const numbers = (text("map")?.split(",") ?? repeated.map(([, value]) => decodeText(value))).map(parseCount);
  return { numbers, size };
}

/** Decimal lines, padded to a block: the number of extents, then each one's offset and length. */
async function readMapLines(source: Source, stored: number, limits: Limits): Promise<RawMap["numbers"]> {
  const numbers: RawMap["numbers"] = [];
  let unfinished = "";
  for (let bytes = BLOCK_SIZE; bytes <= stored && unfinished.length < BLOCK_SIZE; bytes += BLOCK_SIZE) {
    checkLimit(limits, "metadataSize", bytes, { offset: source.position });
    const lines = (unfinished + decodeLatin1(await source.read(BLOCK_SIZE))).split("\n");
    unfinished = lines.pop() ?? "";
    numbers.push(...lines.map(parseCount));
    const [count] = numbers;
    if (count === undefined) break;
    if (numbers.length > 2 * count) return numbers.slice(1, 1 + 2 * count);
  }
  throw malformedMap();
}

/** The extents that hold data. They must be in order, inside the file, and `stored` bytes in all. */
export function checkedExtents({ numbers, size }: RawMap, stored: number): Extent[] {
  const extents: Extent[] = [];
  let [end, total] = [0, 0];
  if (size === undefined) throw malformedMap();
  for (let i = 0; i < numbers.length; i += 2) {
    const [offset, length] = [numbers[i], numbers[i + 1]];
    if (offset === undefined || length === undefined) throw malformedMap();
    if (length === 0) continue;
    if (offset < end || offset + length > size) throw malformedMap();
    extents.push({ offset, length });
    [end, total] = [offset + length, total + length];
  }
  if (total === stored) return extents;
  throw new ArchiveError("corrupt", `the sparse map lists ${total} bytes of data, but ${stored} are stored`);
}

/** Solaris stores the whole file and lists where data and holes begin, so a list that is wrong can be ignored. */
export function solarisExtents(records: Records, size: number): Extent[] | undefined {
  const edges = textAt(records, "SUN.holesdata")?.trim().split(" ").map(Number);
  const isSound = edges?.every((edge, i) => Number.isInteger(edge) && edge >= (edges[i - 1] ?? 0) && edge <= size);
  if (!edges || !isSound || edges.length % 2 !== 0) return undefined;
  return edges.flatMap((offset, i) =>
    i % 2 === 0 && edges[i + 1] > offset ? { offset, length: edges[i + 1] - offset } : [],
  );
}

export async function* withoutHoles(extents: readonly Extent[], whole: Chunks): AsyncGenerator<Uint8Array> {
  const source = new Source(whole);
  for (const { offset, length } of extents) {
    await source.skipTo(offset);
    yield* source.lend(length);
  }
}

function malformedMap(): ArchiveError {
  return new ArchiveError("corrupt", "the sparse map is malformed");
}
