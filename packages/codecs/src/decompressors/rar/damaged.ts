import { ArchiveError } from "@raft-archive/core";

export function damaged(reason: string): ArchiveError {
  return new ArchiveError("corrupt", `the compressed data is damaged: ${reason}`);
}
