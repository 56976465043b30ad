import { ArchiveError } from "@raft-archive/core";

// Neither zstd nor lz4 has to state that a dictionary was used, so this is the only sign of one.
const BEFORE_WINDOW = "a match starts before the window";

export function damaged(codec: "zstd" | "lz4" | "LZO", reason: string, offset?: number): ArchiveError {
  if (reason !== BEFORE_WINDOW)
    return new ArchiveError("corrupt", `the ${codec} data is damaged: ${reason}`, { offset });
  return new ArchiveError("corrupt", `the ${codec} data is damaged or needs a dictionary: ${reason}`, {
    offset,
    hint: `If it was made with a dictionary, decompress it first with: ${codec} -d -D DICTIONARY`,
  });
}
