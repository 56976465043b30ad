import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { createLzmaBlockEncoder } from "@raft-archive/codecs/compressors/lzma";
import { type Encoder, encodeText, type Sink, type WriteContext } from "@raft-archive/core";
import { LATEST_VERSION, MAGIC, memberTrailer } from "./member.ts";

/** Each block is a member of its own. */
export function writeLzip(sink: Sink, { options }: WriteContext): Encoder {
  return createLzmaBlockEncoder(
    {
      framing: "lzma",
      checksum: crc32,
      emit: ({ size, checksum, coded, dictionarySize }) =>
        sink.writeAll([
          Uint8Array.of(...encodeText(MAGIC), LATEST_VERSION, 31 - Math.clz32(dictionarySize)),
          coded,
          memberTrailer(LATEST_VERSION, checksum, size, coded.length),
        ]),
    },
    options,
  );
}
