import { ArchiveError, type Chunks, type Source } from "@raft-archive/core";
import { isAllZero } from "@raft-archive/core/contract";
import { equalBytes, viewOf } from "@raft-archive/kit";
import { type Architecture, decodeBranches } from "../../transforms/bcj/index.ts";
import { decodeDelta } from "../../transforms/delta/index.ts";
import {
  ALIGNMENT,
  damaged,
  HAS_CODED_SIZE,
  HAS_SIZE,
  LZMA2_FILTER,
  mismatch,
  parseNumber,
  withCrc,
} from "./fields.ts";

const FILTER_COUNT_MASK = 0x03;
const RESERVED_FLAGS = 0x3c;
const DELTA_FILTER = 0x03;
const BRANCH_FILTERS: Readonly<Record<number, [architecture: Architecture, alignment: number]>> = {
  4: ["x86", 1],
  5: ["powerpc", 4],
  6: ["ia64", 16],
  7: ["arm", 4],
  8: ["armthumb", 2],
  9: ["sparc", 4],
  10: ["arm64", 4],
  11: ["riscv", 2],
};

type Stage = (chunks: Chunks) => Chunks;

interface FilterFlags {
  id: number;
  properties: Uint8Array;
}

export interface BlockHeader {
  codedSize?: number;
  size?: number;
  dictionaryByte: number;
  /** What is still to be undone after LZMA2, in that order. */
  stages: Stage[];
}

export async function readBlockHeader(source: Source): Promise<BlockHeader> {
  const offset = source.position;
  const [words = 0] = await source.peek(1);
  const header = await source.read((words + 1) * ALIGNMENT);
  if (!equalBytes(header, withCrc(header.subarray(0, -4)))) throw mismatch("block header", offset);
  const flags = header[1];
  let rest = header.subarray(2, -4);
  const take = (length: number): Uint8Array => {
    if (length > rest.length) throw damaged("a block header is too short for its filters", offset);
    const bytes = rest.subarray(0, length);
    rest = rest.subarray(length);
    return bytes;
  };
  const takeNumber = (): number => {
    const { value, length } = parseNumber(rest);
    take(length);
    return value;
  };
  const takeFilter = (): FilterFlags => ({ id: takeNumber(), properties: take(takeNumber()) });

  if (flags & RESERVED_FLAGS) throw unknownOptions();
  const codedSize = flags & HAS_CODED_SIZE ? takeNumber() : undefined;
  const size = flags & HAS_SIZE ? takeNumber() : undefined;
  const stages = Array.from({ length: flags & FILTER_COUNT_MASK }, () => stageFor(takeFilter())).reverse();
  const last = takeFilter();
  if (last.id !== LZMA2_FILTER) throw unsupportedFilter(last.id, "last");
  if (last.properties.length !== 1 || !isAllZero(rest)) throw unknownOptions();
  return { codedSize, size, dictionaryByte: last.properties[0], stages };
}

function stageFor({ id, properties }: FilterFlags): Stage {
  if (id === DELTA_FILTER) {
    if (properties.length !== 1) throw unknownOptions();
    return (chunks) => decodeDelta(properties[0] + 1, chunks);
  }
  if (!(id in BRANCH_FILTERS)) throw unsupportedFilter(id, "before another");
  if (properties.length !== 0 && properties.length !== 4) throw unknownOptions();
  const [architecture, alignment] = BRANCH_FILTERS[id];
  const startOffset = properties.length === 0 ? 0 : viewOf(properties).getUint32(0, true);
  if (startOffset % alignment !== 0) throw unknownOptions();
  return (chunks) => decodeBranches(architecture, chunks, startOffset);
}

function unknownOptions(): ArchiveError {
  return new ArchiveError("unsupported", "an xz block header has options that are not supported");
}

function unsupportedFilter(id: number, place: string): ArchiveError {
  return new ArchiveError("unsupported", `xz filter 0x${id.toString(16)} is not supported ${place} in a chain`);
}
