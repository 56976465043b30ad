// Other libraries tell what happened by the codes and fields of Node's errors, so these are no `ArchiveError`s.

const FAILURES = {
  ENOENT: [-2, "no such file or directory"],
  EBADF: [-9, "bad file descriptor"],
  EACCES: [-13, "permission denied"],
  ENOTDIR: [-20, "not a directory"],
  EISDIR: [-21, "illegal operation on a directory"],
  EINVAL: [-22, "invalid argument"],
  EROFS: [-30, "read-only file system"],
  ELOOP: [-40, "too many symbolic links encountered"],
} as const;

export type Failure = keyof typeof FAILURES;

export function systemError(code: Failure, syscall: string, path?: string): Error {
  const [errno, reason] = FAILURES[code];
  const error = new Error(`${code}: ${reason}, ${syscall}${path === undefined ? "" : ` '${path}'`}`);
  return Object.assign(error, { errno, code, syscall, path });
}

export function wrongType(name: string, expected: string): Error {
  const error = new TypeError(`The "${name}" argument must be ${expected}`);
  return Object.assign(error, { code: "ERR_INVALID_ARG_TYPE" });
}

export function checkRange(name: string, value: number, least: number, most: number = Number.MAX_SAFE_INTEGER): void {
  if (typeof value !== "number") throw wrongType(name, "a number");
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const error = new RangeError(`The value of "${name}" must be a whole number from ${least} to ${most}, not ${value}`);
  throw Object.assign(error, { code: "ERR_OUT_OF_RANGE" });
}
