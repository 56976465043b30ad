import { ArchiveError } from "@raft-archive/core";

/** Neither zstd nor lz4 has to state that a dictionary was used, so this is the only sign of one. */
export function beforeWindow(codec: "zstd" | "lz4"): ArchiveError {
  return new ArchiveError(
    "corrupt",
    `the ${codec} data is damaged or needs a dictionary: a match starts before the window`,
    {
      hint: `If it was made with a dictionary, decompress it first with: ${codec} -d -D DICTIONARY`,
    },
  );
}
