import { createFrameEncoder, createZstdEncoder } from "@raft-archive/codecs/compressors/zstd/encoder";
import { type Encoder, Sink, type WriteContext } from "@raft-archive/core";
import { concat, type IndexPlan } from "@raft-archive/core/contract";
import { encodeLatin1, viewOf } from "@raft-archive/kit";
import { isWorthStoring } from "../indexes.ts";
import { ENTRIES, TABLE_MAGIC } from "./layout.ts";
import { SEEKABLE_MAGIC } from "./magics.ts";

const FRAME_SIZE = 2 * 1024 * 1024;
const LEVEL_FOR_ENTRIES = 6;

/** The table needs no checksums, as each frame has its own. */
export async function writeSeekable(sink: Sink, { options }: WriteContext, plan: IndexPlan): Promise<Encoder> {
  const records: number[] = [];
  async function add(frame: Uint8Array, size: number): Promise<void> {
    records.push(frame.length, size);
    await sink.write(frame);
  }
  const encoder = await createFrameEncoder(options, FRAME_SIZE, add);
  return {
    ...encoder,
    async finish() {
      await encoder.finish();
      const table = await plan.table();
      const entries = table && (await frameOfEntries(table));
      if (entries && isWorthStoring(entries.length, sink.position)) await add(entries, 0);
      const footer = [uint32s([records.length / 2]), Uint8Array.of(0), encodeLatin1(SEEKABLE_MAGIC)];
      await sink.write(skippable(TABLE_MAGIC, [uint32s(records), ...footer]));
    },
  };
}

async function frameOfEntries(table: Uint8Array): Promise<Uint8Array> {
  const parts = [encodeLatin1(ENTRIES.signature), uint32s([table.length])];
  const sink = new Sink((chunk) => void parts.push(chunk));
  const encoder = await createZstdEncoder(sink, { level: LEVEL_FOR_ENTRIES, threads: 1 });
  await encoder.write(table);
  await encoder.finish();
  await sink.flush();
  return skippable(ENTRIES.frameMagic, parts);
}

function skippable(magic: string, parts: readonly Uint8Array[]): Uint8Array {
  const content = concat(parts);
  return concat([encodeLatin1(magic), uint32s([content.length]), content]);
}

function uint32s(numbers: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(numbers.length * 4);
  const view = viewOf(bytes);
  for (const [i, number] of numbers.entries()) view.setUint32(i * 4, number, true);
  return bytes;
}
