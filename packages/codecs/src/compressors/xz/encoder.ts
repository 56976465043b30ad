import type { Encoder, Sink } from "@raft-archive/core";
import { concat } from "@raft-archive/core/contract";
import { encodeLatin1, paddingFor } from "@raft-archive/kit";
import { loadCrc64 } from "../../checksums/crc64/index.ts";
import { type CodedBlock, createLzmaBlockEncoder, type EncoderOptions } from "../lzma/encoders.ts";
import { END_OF_CHUNKS } from "../lzma/lzma2-chunk.ts";
import { dictionaryByteOf } from "../lzma/properties.ts";
import { CRC64_CHECK } from "./checks.ts";
import * as xz from "./fields.ts";

const STREAM_FLAGS = Uint8Array.of(0, CRC64_CHECK);

/** One xz stream. Each block states its sizes, so that a decoder can work on several at once. */
export async function createXzEncoder(sink: Sink, options: EncoderOptions): Promise<Encoder> {
  const records: xz.BlockRecord[] = [];
  await sink.write(concat([encodeLatin1(xz.HEADER_MAGIC), xz.withCrc(STREAM_FLAGS)]));
  return createLzmaBlockEncoder(
    {
      framing: "lzma2",
      checksum: await loadCrc64(),
      async emit(block) {
        if (block.size > 0) records.push(await writeBlock(sink, block));
      },
      finish: () => sink.write(xz.indexAndFooter(STREAM_FLAGS, records)),
    },
    options,
  );
}

async function writeBlock(sink: Sink, block: CodedBlock<Uint8Array>): Promise<xz.BlockRecord> {
  const { size, coded, checksum } = block;
  const codedSize = coded.length + 1;
  const fields = [
    xz.HAS_CODED_SIZE | xz.HAS_SIZE,
    ...xz.numberBytes(codedSize),
    ...xz.numberBytes(size),
    ...[xz.LZMA2_FILTER, 1, dictionaryByteOf(block.dictionarySize)],
  ];
  const header = xz.sealed([Math.ceil((1 + fields.length) / xz.ALIGNMENT), ...fields]);
  const padding = new Uint8Array(paddingFor(codedSize, xz.ALIGNMENT));
  await sink.writeAll([header, coded, Uint8Array.of(END_OF_CHUNKS), padding, checksum]);
  return { unpaddedSize: header.length + codedSize + checksum.length, size };
}
