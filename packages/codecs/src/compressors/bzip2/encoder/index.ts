import { type Encoder, encodeText, type Sink } from "@raft-archive/core";
import { defineTask, Workers } from "@raft-archive/threads";
import { createBlockEncoder } from "../../../threads/index.ts";
import { addBlockCrc } from "../crc.ts";
import { BLOCK_UNIT, END_MARK, STREAM_MAGIC } from "../format.ts";
import { BitWriter } from "./bit-writer.ts";

// A little less than a block holds, because runs of four grow by a byte, and what spills over compresses poorly.
const INPUT_PER_LEVEL = BLOCK_UNIT - 1000;

const task = defineTask(() => import("./task.ts"));

export interface Bzip2Options {
  /** 1 to 9: the size of a block in hundreds of kilobytes. */
  level?: number;
  threads?: number;
}

/** One stream, from blocks that are compressed in parallel and joined bit to bit. */
export async function createBzip2Encoder(sink: Sink, { level = 9, threads }: Bzip2Options): Promise<Encoder> {
  await sink.write(encodeText(STREAM_MAGIC + level));
  const workers = new Workers(task, { threads });
  const bits = new BitWriter();
  let streamCrc = 0;
  return createBlockEncoder({
    blockSize: level * INPUT_PER_LEVEL,
    concurrency: workers.threads * 2,
    compress: ({ bytes }) => workers.run("compress", [bytes, { level }]),
    emit(blocks) {
      streamCrc = blocks.crcs.reduce(addBlockCrc, streamCrc);
      bits.append(blocks);
      return sink.write(bits.takeBytes());
    },
    finish() {
      bits.writeMark(END_MARK, streamCrc);
      return sink.write(bits.finish().bytes);
    },
    release: () => workers.close(),
  });
}
