import { inflateZlib, loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import { ArchiveError, hasMagic, type ReadContext, type Source } from "@raft-archive/core";
import { zeros } from "@raft-archive/core/contract";
import { uint32 } from "@raft-archive/kit";

const MAGIC = "\x37\xe4\x53\x96\xc9\xdb\xd6\x07";
const HEADER = { size: 8, lengthInWords: 12, blockSizeLog: 13, end: 16 } as const;
const POINTER_SIZE = 4;
const BLOCK_SIZE_LOGS = [15, 16, 17];

/** A header, a table of where each block starts, and the blocks as zlib streams. An empty block stands for zeros. */
export async function* decodeZisofs(stored: Source, size: number, context: ReadContext): AsyncGenerator<Uint8Array> {
  if (stored.size < HEADER.end) throw damaged("header");
  const header = await stored.read(HEADER.end);
  const blockSizeLog = header[HEADER.blockSizeLog];
  if (!hasMagic(header, MAGIC) || uint32(header, HEADER.size) !== size || !BLOCK_SIZE_LOGS.includes(blockSizeLog)) {
    throw damaged("header");
  }
  const blockSize = 2 ** blockSizeLog;
  const blockCount = Math.ceil(size / blockSize);
  if (blockCount === 0) return;
  const tableStart = header[HEADER.lengthInWords] * 4;
  const tableSize = (blockCount + 1) * POINTER_SIZE;
  if (tableStart + tableSize > stored.size) throw damaged("block table");
  const table = await stored.readAt(tableStart, tableSize);
  const engine = await loadDeflateEngine(context.options);

  for (let block = 0; block < blockCount; block++) {
    const start = uint32(table, block * POINTER_SIZE);
    const end = uint32(table, (block + 1) * POINTER_SIZE);
    if (start > end || end > stored.size) throw damaged("block table");
    let left = Math.min(blockSize, size - block * blockSize);
    for await (const chunk of start === end ? zeros(left) : inflateZlib(engine, stored.slice(start, end - start))) {
      left -= chunk.length;
      if (left < 0) break;
      yield chunk;
    }
    if (left !== 0) throw damaged("data");
  }
}

function damaged(part: string): ArchiveError {
  return new ArchiveError("corrupt", `the zisofs ${part} is damaged`);
}
