/** The kinds of failure. They are stable, unlike messages. */
export type ErrorCode =
  | "unrecognised"
  | "truncated"
  | "corrupt"
  | "checksum"
  | "unsupported"
  | "password"
  | "unsafe-path"
  | "limit"
  | "state"
  | "io"
  | "usage";

/** What an `ArchiveError` may say besides its code and message. */
export interface ErrorDetails {
  /** Path of the entry that the error concerns. */
  entry?: string;
  /** Position in the bytes that were being parsed, counted after any filters. */
  offset?: number;
  /** What the user can do about it. */
  hint?: string;
  cause?: unknown;
}

/** The one error type of the library. `code` is stable; `message` is for people and may change. */
export class ArchiveError extends Error {
  override readonly name = "ArchiveError";
  readonly code: ErrorCode;
  entry?: string;
  offset?: number;
  hint?: string;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.entry = details.entry;
    this.offset = details.offset;
    this.hint = details.hint;
  }
}

/** Something worth knowing that did not stop the work. */
export interface Warning {
  /** A stable name for the kind of warning, such as "trailing-data". */
  code: string;
  message: string;
  entry?: string;
}

export const PASSWORD_HINT = "Give it with --password, --password-file or RAFT_PASSWORD (the password option).";

/** Wraps the failure of a file, a stream or a caller's callback. `action` completes "cannot ...". */
export function ioError(action: string, cause: unknown, entry?: string): ArchiveError {
  if (cause instanceof ArchiveError) return cause;
  const text = cause instanceof Error ? cause.message : String(cause);
  // Node's system errors read "ENOENT: no such file or directory, open 'x'"; the middle is the reason.
  const reason = /^E[A-Z]+: ([^,]+)/.exec(text)?.[1] ?? text;
  return new ArchiveError("io", `cannot ${action}: ${reason}`, { cause, entry });
}

/** Names the entry on an error that was raised below the level that knows it. */
export function blame<E>(error: E, entry: string): E {
  if (error instanceof ArchiveError) error.entry ??= entry;
  return error;
}

/** For an "io" error that we find before the system would, so that callers can go by `cause.code` either way. */
export function systemCause(code: "ENOENT" | "EEXIST"): Error {
  return Object.assign(new Error(code), { code });
}
