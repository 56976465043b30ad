import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import type { DeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import type { Chunks, MaybePromise, Spool } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/internal";
import { FULL_32 } from "../layout.ts";
import type { Backlog } from "./backlog.ts";
import { BLOCK_SIZE, cutIntoBlocks } from "./blocks.node.ts";
import { isCompressed } from "./compressed.ts";
import type { Container } from "./container.node.ts";
import type { Description } from "./description.ts";
import type { Totals } from "./records.node.ts";

/** What the entries of one archive share. */
export interface Packing {
  container: Container;
  backlog: Backlog;
  engine: DeflateEngine;
  /** False if only one block at a time may be compressed. */
  parallel: boolean;
  createSpool(): Spool;
}

export interface Parcel {
  description: Description;
  content: Chunks;
  size: number | undefined;
  level: number;
}

interface Block {
  bytes: Uint8Array;
  deflated?: Promise<Uint8Array>;
}

/** Where the data of an entry that is too large to hold goes. */
interface Route {
  write(data: MaybePromise<Uint8Array>): Promise<void>;
  end(): Promise<void>;
}

/** Content up to this size is held until it is compressed, so that its header is complete and needs no descriptor. */
const MOST_BLOCKS_HELD = (8 * 1024 * 1024) / BLOCK_SIZE;
/** Java's ZipInputStream refuses stored data with a descriptor, which is worth a temporary copy up to this size. */
const LARGEST_SPOOLED = 256 * 1024 * 1024;
/** Deflate would save a few bytes at best. */
const SMALLEST_DEFLATED = 48;
const WINDOW_SIZE = 32 * 1024;
/** Deflate can make data a little longer. */
const LARGEST_WITHOUT_ZIP64 = FULL_32 * 0.99;

/** Starts compressing one entry's content, and leaves the steps that will write it in the backlog. */
export async function pack(parcel: Parcel, packing: Packing): Promise<void> {
  const { level, size = Infinity } = parcel;
  const totals: Totals = { crc: 0, size: 0, compressedSize: 0 };
  const held: Block[] = [];
  let route: Route | undefined;
  let deflating = level > 0;
  let previous = NO_BYTES;

  async function add(bytes: Uint8Array, last = false): Promise<void> {
    if (totals.size === 0 && (bytes.length < SMALLEST_DEFLATED || isCompressed(bytes))) deflating = false;
    totals.size += bytes.length;
    totals.crc = crc32(bytes, totals.crc);
    const dictionary = previous.subarray(-WINDOW_SIZE);
    const deflated = deflating ? packing.engine.deflate(bytes, { level, last, dictionary }) : undefined;
    previous = bytes;
    // It is awaited in its turn; an earlier failure must not leave it unhandled.
    const settled = deflated?.catch(() => {});
    if (!packing.parallel) await settled;
    if (route) return route.write(deflated ?? bytes);
    if (held.push({ bytes, deflated }) < MOST_BLOCKS_HELD || last) return;
    // The header cannot wait any longer, so what is held decides the method.
    const start = await smallerForm(held.splice(0));
    deflating = start.deflated;
    route =
      !deflating && size <= LARGEST_SPOOLED
        ? spooled(parcel, totals, packing)
        : await streamed(parcel, totals, deflating, packing);
    for (const piece of start.pieces) await route.write(piece);
  }

  const lastBlock = await cutIntoBlocks(parcel.content, parcel.size, add);
  await add(lastBlock, true);
  if (route) await route.end();
  else await packing.backlog.add(totals.size, () => writeHeld(parcel, totals, held, packing));
}

async function writeHeld(
  { description }: Parcel,
  totals: Totals,
  blocks: Block[],
  { container }: Packing,
): Promise<void> {
  const { deflated, pieces } = await smallerForm(blocks);
  totals.compressedSize = lengthOf(pieces);
  await container.begin(description, { deflated, totals });
  for (const piece of pieces) await container.write(piece);
  await container.end(totals);
}

async function streamed(
  { description, size = 0 }: Parcel,
  totals: Totals,
  deflated: boolean,
  { container, backlog }: Packing,
): Promise<Route> {
  await backlog.add(0, async () => container.begin(description, { deflated, large: size > LARGEST_WITHOUT_ZIP64 }));
  return {
    write: (data) =>
      backlog.add(BLOCK_SIZE, async () => {
        totals.compressedSize += (await data).length;
        await container.write(await data);
      }),
    end: () => backlog.add(0, () => container.end(totals)),
  };
}

function spooled({ description }: Parcel, totals: Totals, { container, backlog, createSpool }: Packing): Route {
  const spool = createSpool();
  return {
    write: async (data) => spool.sink.write(await data),
    async end() {
      await backlog.drain();
      totals.compressedSize = totals.size;
      await container.begin(description, { deflated: false, totals });
      await container.pour(spool);
      await container.end(totals);
    },
  };
}

async function smallerForm(blocks: readonly Block[]): Promise<{ deflated: boolean; pieces: Uint8Array[] }> {
  const stored = blocks.map((block) => block.bytes);
  const pieces: Uint8Array[] = [];
  for (const block of blocks) pieces.push(await (block.deflated ?? block.bytes));
  return lengthOf(pieces) < lengthOf(stored) ? { deflated: true, pieces } : { deflated: false, pieces: stored };
}

function lengthOf(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((total, piece) => total + piece.length, 0);
}
