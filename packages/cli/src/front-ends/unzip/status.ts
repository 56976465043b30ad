import type { ArchiveError, ErrorCode } from "@raft-archive/core";

/** Info-ZIP's exit statuses. Of several, the highest is the one to report. */
export const STATUS = {
  success: 0,
  warning: 1,
  damaged: 2,
  noPassword: 5,
  noArchive: 9,
  usage: 10,
  noMatch: 11,
  overLimit: 12,
  cannotWrite: 50,
  cutShort: 51,
  unsupported: 81,
  wrongPassword: 82,
} as const;

const STATUS_OF_CODE: Readonly<Partial<Record<ErrorCode, number>>> = {
  usage: STATUS.usage,
  limit: STATUS.overLimit,
  unsupported: STATUS.unsupported,
};

/** `isOpen` tells whether the archive has been read as far as its first entry. */
export function statusOfError({ code, message, entry }: ArchiveError, isOpen: boolean): number {
  if (code === "password") return message.includes("wrong") ? STATUS.wrongPassword : STATUS.noPassword;
  if (!isOpen) return STATUS_OF_CODE[code] ?? STATUS.noArchive;
  if (code === "io" && entry !== undefined) return STATUS.cannotWrite;
  return STATUS_OF_CODE[code] ?? (code === "truncated" ? STATUS.cutShort : STATUS.damaged);
}
