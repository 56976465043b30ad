import { type Chunks, inPieces, isAllZero } from "../base/bytes.ts";
import { flatten, iterate, type MaybePromise, run, type Steps, type Watcher, wait } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import { checkLimit } from "../base/limits.ts";
import { lent } from "../base/rehearsal.ts";
import { encodeText } from "../base/text.ts";
import {
  asBytes,
  holdContent,
  isBlob,
  isResponse,
  isStream,
  isUsedUp,
  type OpenStream,
  openStream,
  readStream,
  type Stream,
} from "../endpoints/caller-streams.ts";
import { isArchiveEntry, memberBehind } from "../entry/archive-entry.ts";
import type { Entry } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import type { Operation } from "../plugin/operation.ts";

/** Content that is at hand. A string is written as UTF-8. */
type ReadyContent = string | Uint8Array | ArrayBuffer | Blob | Response | Stream<Uint8Array | string>;

/** What a file can be made from. A string is written as UTF-8, and a function is called only when its turn has come. */
export type Content = ReadyContent | (() => MaybePromise<ReadyContent>);

const STALE_FIELD =
  "A copy of an entry with new content needs `size: undefined`, and `sparse: undefined` if it had holes.";

/** A caller's content as a member. `entry` is the caller's no longer, and gets the size that the content tells. */
export function memberOf(entry: Entry, content: Content | undefined, operation: Operation): Member {
  if (isArchiveEntry(content)) return memberBehind(content, entry);
  if (typeof content === "function") {
    const fetch = async (): Promise<Member> => {
      const given = await run(operation.attempt("get the content", content));
      if (given === undefined || given === null) throw new ArchiveError("usage", "its function gave no content");
      return memberOf({ ...entry }, given, operation);
    };
    return { entry: Object.assign(entry, { sparse: undefined }), open: () => [], fetch };
  }
  const bytes = typeof content === "string" ? encodeText(content) : asBytes(content ?? new Uint8Array(0));
  const size = bytes?.length ?? statedSizeOf(content);
  const error = contradiction(entry, size, bytes);
  // The content is whole, so a map of its holes has nothing to add.
  entry.sparse = undefined;
  if (entry.type === "file") entry.size = size ?? entry.size;
  return bytes ? { entry, error, open: () => lent(inPieces(bytes)) } : streamMember(entry, error, content, operation);
}

function streamMember(entry: Entry, fault: ArchiveError | undefined, content: unknown, operation: Operation): Member {
  holdContent(content);
  const opened: { stream?: OpenStream } = {};
  const close = (): MaybePromise<unknown> => (opened.stream ? opened.stream.close() : releaseContent(content));
  const open = (): Chunks => lent(iterate(readContent(content, opened, operation)));
  return { entry, error: flawOf(content) ?? fault, open, close };
}

function* readContent(
  content: unknown,
  opened: { stream?: OpenStream },
  operation: Operation,
): Steps<void, Uint8Array> {
  const source = isResponse(content) ? (content.body ?? []) : isBlob(content) ? content.stream() : (content as Stream);
  if (yield* wait(isUsedUp(source))) {
    const hint = "A stream serves once, and a child's output must be given before the child ends.";
    throw new ArchiveError("usage", "the content's stream has been read already", { hint });
  }
  opened.stream = openStream(source);
  yield* flatten(readStream(opened.stream, operation, { what: "the content", text: true }));
}

/** The length of content that tells it without being opened. */
function statedSizeOf(content: unknown): number | undefined {
  if (!isResponse(content)) return isBlob(content) ? content.size : undefined;
  // The length is that of the encoded body, and across origins a browser hides the encoding.
  const isPlain = content.type !== "cors" && !content.headers.has("content-encoding");
  const length = content.headers.get("content-length");
  return isPlain && length && /^\d+$/.test(length) ? Number(length) : undefined;
}

function contradiction(
  entry: Entry,
  size: number | undefined,
  bytes: Uint8Array | undefined,
): ArchiveError | undefined {
  if (entry.type !== "file") return size ? new ArchiveError("usage", `a ${entry.type} has no content`) : undefined;
  if (size !== undefined && size !== (entry.size ?? size)) return mismatch(size, entry.size);
  if (!bytes || !entry.sparse) return undefined;
  let end = 0;
  for (const { offset, length } of [...entry.sparse, { offset: bytes.length, length: 0 }]) {
    if (offset < end || !isAllZero(bytes.subarray(end, offset))) {
      return new ArchiveError("io", "the content does not fit its stated sparse map", { hint: STALE_FIELD });
    }
    end = offset + length;
  }
  return undefined;
}

function flawOf(content: unknown): ArchiveError | undefined {
  if (isResponse(content)) {
    if (content.bodyUsed) return new ArchiveError("usage", "the response's body has been read already");
    return content.ok
      ? undefined
      : new ArchiveError("io", `cannot get the content: the server answered ${content.status}`);
  }
  if (isBlob(content) || isStream(content)) return undefined;
  return new ArchiveError("usage", "content must be a string, bytes, a Blob, a Response, a stream or a function", {
    hint: content instanceof Promise ? "Await the promise, or give a function that returns it." : undefined,
  });
}

/** Lets go of content that will never be written. */
export async function releaseContent(content: unknown): Promise<void> {
  const stream = isResponse(content) ? content.body : content;
  try {
    if (isStream(stream) && !isArchiveEntry(stream)) await openStream(stream).close();
  } catch {
    // It is locked, so someone else will release it.
  }
}

/** Counts a content as progress, and fails if it does not add up to its size. */
export class Meter implements Watcher<Uint8Array> {
  readonly #size: number | undefined;
  readonly #operation: Operation;
  #total = 0;

  constructor(size: number | undefined, operation: Operation) {
    this.#size = size;
    this.#operation = operation;
  }

  see({ length }: Uint8Array): MaybePromise<void> {
    this.#total += length;
    if (this.#total > (this.#size ?? Infinity)) throw mismatch(this.#total, this.#size);
    if (this.#size === undefined) checkLimit(this.#operation.limits, "entrySize", this.#total);
    this.#operation.advance(length);
    // A file on disk is read without waiting, and an encoder may gather megabytes before it does.
    if (this.#total !== this.#size) return this.#operation.pace();
  }

  end(): void {
    if (this.#total < (this.#size ?? 0)) throw mismatch(this.#total, this.#size);
  }
}

function mismatch(total: number, size = 0): ArchiveError {
  const message = `the content is ${total > size ? "longer" : "shorter"} than its stated size of ${size} bytes`;
  return new ArchiveError("io", message, { hint: STALE_FIELD });
}
