// Many small streams in one call, which an engine may take to another thread in one trip.
import { NO_BYTES } from "@raft-archive/core/contract";
import { crc32 } from "../../checksums/crc32/index.ts";
import type { Deflated, DeflateEngine, DeflateManyOptions, InflateManyOptions, Member } from "./engine.ts";

/** Makes a whole stream of each content. A stream does not depend on the others in its batch. */
export async function deflateMany(
  engine: DeflateEngine,
  contents: readonly Uint8Array[],
  options: DeflateManyOptions,
): Promise<Deflated[]> {
  if (engine.deflateMany) return engine.deflateMany(contents, options);
  const settings = { ...options, dictionary: NO_BYTES, last: true };
  return Promise.all(
    contents.map(async (content) => ({ data: await engine.deflate(content, settings), crc: crc32(content) })),
  );
}

/** Each member's content, or undefined unless its data is exactly one stream of that size and CRC: `inflate` tells why. */
export async function inflateMany(
  engine: DeflateEngine,
  members: readonly Member[],
  options: InflateManyOptions = {},
): Promise<(Uint8Array | undefined)[]> {
  return (await engine.inflateMany?.(members, options)) ?? members.map((member) => inflateMember(engine, member));
}

function inflateMember(engine: DeflateEngine, { data, size, crc }: Member): Uint8Array | undefined {
  const stream = engine.inflateSmall(data, size);
  const isSound = stream?.consumed === data.length && stream.output.length === size && crc32(stream.output) === crc;
  return isSound ? stream.output : undefined;
}
