import type { Chunks } from "@raft-archive/core";
import type { Member } from "@raft-archive/core/internal";
import type { Job } from "./job.ts";
import { isMarkedAsText } from "./storage.ts";

const [LF, CR, DOS_END] = [0x0a, 0x0d, 0x1a];

/** Whether -a applies. Only zip marks entries as text. */
export function isConverted(origin: Member, { line }: Job): boolean {
  return origin.entry.type === "file" && !origin.entry.sparse && line.count("text") >= (isMarkedAsText(origin) ? 1 : 2);
}

/** The entry, with the content that -a asks for. */
export function withLineEnds(origin: Member, job: Job): Member {
  return isConverted(origin, job)
    ? { entry: { ...origin.entry, size: undefined }, error: origin.error, open: () => unixLines(origin.open(true)) }
    : origin;
}

async function* unixLines(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let previous = 0;
  for await (const chunk of chunks) {
    const converted = new Uint8Array(chunk.length);
    let length = 0;
    for (const byte of chunk) {
      if (byte !== DOS_END && !(byte === LF && previous === CR)) converted[length++] = byte === CR ? LF : byte;
      previous = byte;
    }
    yield converted.subarray(0, length);
  }
}
