// The forms in which node:fs takes paths and options, and gives bytes and names.
import { ArchiveError } from "../base/errors.ts";
import { decodeText, encodeText } from "../base/text.ts";
import { checkRange, systemError, wrongType } from "./failures.ts";
import type { ByteRange, Bytes, PathLike } from "./types.ts";

const UTF8 = /^utf-?8$/i;
/** O_WRONLY, O_RDWR, and Linux's O_CREAT, O_TRUNC and O_APPEND. */
const WRITING_FLAGS = 0o3103;

export function textOfPath(path: PathLike): string {
  if (typeof path === "string") return path;
  if (path instanceof Uint8Array) return decodeText(path);
  if (path instanceof URL && path.protocol === "file:") return decodeURIComponent(path.pathname);
  throw wrongType("path", "a string, bytes or a file: URL");
}

/** A string stands for the encoding. */
export function optionsOf<Options extends object>(given: Options | string | null | undefined): Partial<Options> {
  return (typeof given === "string" ? { encoding: given } : (given ?? {})) as Partial<Options>;
}

/** From the first byte to before the last, whereas a caller's `end` is included. */
export function boundsOf({ start = 0, end = Infinity }: ByteRange): [start: number, end: number] {
  checkRange("start", start, 0);
  if (end !== Infinity) checkRange("end", end, start);
  return [start, end + 1];
}

export function checkOnlyReads(flags: string | number | null | undefined, path: PathLike): void {
  const writes = typeof flags === "number" ? flags & WRITING_FLAGS : !/^(r|rs|sr)$/.test(flags ?? "r");
  if (writes) throw systemError("EROFS", "open", textOfPath(path));
}

/** A `Buffer` where there is one, or text if there is an encoding. */
export function present(bytes: Uint8Array<ArrayBuffer>, encoding?: string | null): Bytes | string {
  const buffer = globalThis.Buffer?.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!encoding || encoding === "buffer") return (buffer ?? bytes) as Bytes;
  if (buffer) return buffer.toString(encoding as BufferEncoding);
  if (UTF8.test(encoding)) return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  throw new ArchiveError("usage", `the encoding "${encoding}" needs Node's Buffer`, {
    hint: "Decode the bytes yourself.",
  });
}

/** In UTF-8 a name keeps its escaped bytes, so that it can be given back. */
export function presentName(name: string, encoding?: string | null): Bytes | string {
  return !encoding || UTF8.test(encoding) ? name : present(encodeText(name), encoding);
}
