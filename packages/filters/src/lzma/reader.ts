import { decodeLzma } from "@raft-archive/codecs/compressors/lzma";
import { type DecodeOptions, decodeOptionsOf } from "@raft-archive/codecs/threads";
import type { ReadContext, Source } from "@raft-archive/core";
import { decodeLatin1 } from "@raft-archive/kit";
import { hasNextMember } from "../members.ts";
import { HEADER_SIZE, isTypicalHeader, PROPERTIES_SIZE, statedSize } from "./header.ts";

export async function* readLzma(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  // For lack of a signature, a further member is known by a typical header or by the properties of the first.
  const properties = decodeLatin1(await source.peek(PROPERTIES_SIZE));
  do yield* decodeMember(source, decodeOptionsOf(context));
  while (
    isTypicalHeader(await source.peek(HEADER_SIZE + 1)) ||
    (await hasNextMember(source, context, { name: "lzma", magics: [properties] }))
  );
}

export async function* decodeMember(source: Source, options: DecodeOptions): AsyncGenerator<Uint8Array> {
  const header = await source.read(HEADER_SIZE);
  yield* decodeLzma(source, { properties: header.subarray(0, PROPERTIES_SIZE), size: statedSize(header), ...options });
}
