import { decodeOptionsOf, type Pieces, Scout } from "@raft-archive/codecs/threads";
import type { ReadContext, Source } from "@raft-archive/core";
import { defineTask } from "@raft-archive/threads";
import { hasNextMember } from "../members.ts";
import { decodeMember, type WholeMember } from "./decode.ts";
import { findMemberEnd, MAGIC, statedSize } from "./member.ts";

const task = defineTask(() => import("./decode.ts"));

export async function* readLzip(source: Source, context: ReadContext): AsyncGenerator<Uint8Array> {
  const options = decodeOptionsOf(context);
  const members: Pieces<typeof import("./decode.ts"), WholeMember | undefined> = {
    task,
    findEnd: findMemberEnd,
    sizeOf: statedSize,
    decode: (workers, piece) => workers.run("decodeWhole", [piece, options.limits]),
  };
  const scout = new Scout(source, members, options);
  try {
    do {
      const guessed = await scout.take();
      if (guessed) {
        source.consume(guessed.codedSize);
        yield* guessed.chunks;
      }
      scout.note(guessed ? guessed.size : yield* decodeMember(source, options));
    } while (await hasNextMember(source, context, { name: "lzip", magics: [MAGIC] }));
  } finally {
    scout.close();
  }
}
