// What follows the blocks of an indexed gzip file. It is a stored format: see docs/index-format.md.
import { crc32, joinCrc32 } from "@raft-archive/codecs/checksums/crc32";
import type { Part } from "@raft-archive/codecs/compressors/deflate";
import { hasMagic } from "@raft-archive/core";
import { concat, NO_BYTES } from "@raft-archive/core/contract";
import { encodeLatin1, equalBytes, viewOf } from "@raft-archive/kit";
import { MAGIC, VERSION } from "../../indexes.ts";
import { INDEXED_HEADER, TRAILER_SIZE, trailerOf } from "../framing.ts";
import { CARRIED, CARRIER_SIZE, hide, reveal } from "./carriers.ts";

/** The last block: fixed codes, and empty. */
export const END_OF_STREAM: Uint8Array = Uint8Array.of(3, 0);
/** From the footer to the end of the file. */
export const ENDING_SIZE: number = CARRIER_SIZE + END_OF_STREAM.length + TRAILER_SIZE;
/** No deflate data holds more, for each of its bytes. */
export const HIGHEST_RATIO = 1032;

const FOOTER = { version: 7, tablesOffset: 8, tablesLength: 16, tablesCrc: 20, crc: 25 };
const TABLES = { size: 0, blockSize: 8, entriesSize: 12, blocks: 16 };
const BLOCK_RECORD_SIZE = 8;

export interface Footer {
  tablesOffset: number;
  tablesLength: number;
  tablesCrc: number;
}

export interface Tables {
  blocks: Part[];
  /** The table of entries: deflated, and the length of what that holds. */
  entries?: { data: Uint8Array; size: number };
}

export const hiddenLength = (length: number): number => Math.ceil(length / CARRIED) * CARRIER_SIZE;

export function trailerFor(blocks: readonly Part[]): Uint8Array {
  const crc = blocks.reduce((joined, block) => joinCrc32(joined, block.crc, block.size), 0);
  return trailerOf(crc, sizeOf(blocks));
}

export const endOf = (blocks: readonly Part[]): number =>
  blocks.reduce((end, { length }) => end + length, INDEXED_HEADER.length);

const sizeOf = (blocks: readonly Part[]): number => blocks.reduce((sum, { size }) => sum + size, 0);

/** All that follows the last block. */
export function encodeTail({ blocks, entries }: Tables): Uint8Array {
  const records = new Uint8Array(TABLES.blocks + blocks.length * BLOCK_RECORD_SIZE);
  const view = viewOf(records);
  view.setBigUint64(TABLES.size, BigInt(sizeOf(blocks)), true);
  view.setUint32(TABLES.blockSize, Math.max(blocks[0].size, 1), true);
  view.setUint32(TABLES.entriesSize, entries?.size ?? 0, true);
  blocks.forEach(({ length, crc }, i) => {
    view.setUint32(TABLES.blocks + i * BLOCK_RECORD_SIZE, length, true);
    view.setUint32(TABLES.blocks + i * BLOCK_RECORD_SIZE + 4, crc, true);
  });
  const tables = concat([records, entries?.data ?? NO_BYTES]);
  const footer = encodeFooter({ tablesOffset: endOf(blocks), tablesLength: tables.length, tablesCrc: crc32(tables) });
  return concat([hide(tables), hide(footer), END_OF_STREAM, trailerFor(blocks)]);
}

function encodeFooter({ tablesOffset, tablesLength, tablesCrc }: Footer): Uint8Array {
  const footer = new Uint8Array(CARRIED);
  const view = viewOf(footer);
  footer.set(encodeLatin1(MAGIC));
  footer[FOOTER.version] = VERSION;
  view.setBigUint64(FOOTER.tablesOffset, BigInt(tablesOffset), true);
  view.setUint32(FOOTER.tablesLength, tablesLength, true);
  view.setUint32(FOOTER.tablesCrc, tablesCrc, true);
  view.setUint32(FOOTER.crc, crc32(footer.subarray(0, FOOTER.crc)), true);
  return footer;
}

/** Undefined if a file that ends so has no index, or one of another version. */
export function decodeFooter(ending: Uint8Array): Footer | "damaged" | undefined {
  const footer = reveal(ending.subarray(0, CARRIER_SIZE));
  if (!footer || !hasMagic(footer, MAGIC) || footer[FOOTER.version] !== VERSION) return undefined;
  const view = viewOf(footer);
  const isSound = view.getUint32(FOOTER.crc, true) === crc32(footer.subarray(0, FOOTER.crc));
  if (!isSound || !equalBytes(ending.subarray(CARRIER_SIZE, -TRAILER_SIZE), END_OF_STREAM)) return "damaged";
  return {
    tablesOffset: Number(view.getBigUint64(FOOTER.tablesOffset, true)),
    tablesLength: view.getUint32(FOOTER.tablesLength, true),
    tablesCrc: view.getUint32(FOOTER.tablesCrc, true),
  };
}

/** Undefined if they are damaged, or if the blocks do not fill the file up to them. */
export function decodeTables(carriers: Uint8Array, footer: Footer): Tables | undefined {
  const tables = reveal(carriers)?.subarray(0, footer.tablesLength);
  if (!tables || tables.length < TABLES.blocks || crc32(tables) !== footer.tablesCrc) return undefined;
  const view = viewOf(tables);
  const size = Number(view.getBigUint64(TABLES.size, true));
  const blockSize = view.getUint32(TABLES.blockSize, true);
  const end = TABLES.blocks + Math.max(Math.ceil(size / blockSize), 1) * BLOCK_RECORD_SIZE;
  if (!(end <= tables.length)) return undefined;
  const blocks: Part[] = [];
  let offset = INDEXED_HEADER.length;
  for (let at = TABLES.blocks; at < end; at += BLOCK_RECORD_SIZE) {
    const [length, crc] = [view.getUint32(at, true), view.getUint32(at + 4, true)];
    blocks.push({ offset, length, crc, size: Math.min(blockSize, size - blocks.length * blockSize) });
    offset += length;
  }
  if (offset !== footer.tablesOffset || size > offset * HIGHEST_RATIO) return undefined;
  const entries = { data: tables.subarray(end), size: view.getUint32(TABLES.entriesSize, true) };
  return { blocks, entries: entries.size > 0 ? entries : undefined };
}
