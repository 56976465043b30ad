import { ArchiveError, hasMagic, type Source } from "@raft-archive/core";
import { MsbBitReader } from "../../../machinery/huffman/index.ts";
import { addBlockCrc, blockCrc } from "../crc.ts";
import { BLOCK_MARK, BLOCK_UNIT, END_MARK, STREAM_MAGIC } from "../format.ts";
import { BlockReader } from "./block-reader.ts";
import { RunExpander } from "./run-expander.ts";

/** A mark and the checksum behind it. */
const MARK_SIZE = 10;

/** Decodes one stream, from its "BZh" on, verifies its checksums and leaves `source` just past it. */
export async function* decodeBzip2Stream(source: Source): AsyncGenerator<Uint8Array> {
  const level = await readLevel(source);
  const bits = new MsbBitReader(source);
  const blocks = new BlockReader(bits, level * BLOCK_UNIT);
  let streamCrc = 0;
  for (;;) {
    if (!bits.has(MARK_SIZE)) await bits.refill(MARK_SIZE);
    const offset = Math.floor(bits.bitPosition / 8);
    const [high, low, statedCrc] = [bits.read(24), bits.read(24), bits.readWide(32)];
    if (high === END_MARK[0] && low === END_MARK[1]) {
      bits.release();
      return checkCrc(streamCrc, statedCrc, offset);
    }
    if (high !== BLOCK_MARK[0] || low !== BLOCK_MARK[1]) {
      throw bits.corrupt("the bzip2 data is damaged: a block lacks its mark");
    }
    const runs = new RunExpander(await blocks.read());
    for (let crc = 0; !runs.done; ) {
      const chunk = runs.next();
      crc = blockCrc(chunk, crc);
      // Most blocks are one chunk, so a damaged one is reported as such before a parser trips over it.
      if (runs.done) checkCrc(crc, statedCrc, offset);
      yield chunk;
    }
    streamCrc = addBlockCrc(streamCrc, statedCrc);
  }
}

async function readLevel(source: Source): Promise<number> {
  const offset = source.position;
  const header = await source.read(STREAM_MAGIC.length + 1);
  const level = header[STREAM_MAGIC.length] - "0".charCodeAt(0);
  if (hasMagic(header, STREAM_MAGIC) && level >= 1 && level <= 9) return level;
  throw new ArchiveError("corrupt", "the bzip2 header is damaged", { offset });
}

function checkCrc(actual: number, stated: number, offset: number): void {
  if (actual !== stated) throw new ArchiveError("checksum", "checksum mismatch: the bzip2 data is damaged", { offset });
}
