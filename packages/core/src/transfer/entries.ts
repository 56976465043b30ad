import { ArchiveError, ioError } from "../base/errors.ts";
import { encodeText } from "../base/text.ts";
import { asBytes, holdErrors, isBlob, isStream, openStream } from "../endpoints/caller-streams.ts";
import { type ArchiveEntry, accessOf, isArchiveEntry } from "../entry/archive-entry.ts";
import type { Entry } from "../entry/entry.ts";
import type { Operation } from "../plugin/operation.ts";
import { type Content, type ContentFunction, releaseContent, sizeOf } from "../write/content.ts";
import { completeEntry, type NewEntry } from "../write/new-entry.ts";
import type { Producer } from "./transfer.ts";

/** One of `Entries`: plain fields with a `content`, a `File`, or an entry of `openArchive` or `openTree`. */
export type EntryValue = (NewEntry & { content?: Content }) | File | ArchiveEntry;

/** An object or a `Map` of path to content, or any iterable of entries. A path that ends in "/" is a directory. */
export type Entries =
  | Readonly<Record<string, Content>>
  | Iterable<readonly [path: string, content: Content]>
  | Iterable<EntryValue>
  | AsyncIterable<EntryValue>;

/** An entry that has been checked, and knows its content. */
export type Member = ArchiveEntry | (Entry & { content?: Content });

/** Ours, and what other libraries call it. */
const CONTENT_NAMES = ["content", "contents", "data", "body", "input", "source", "buffer"];

export function contentOf(member: Member): Content | undefined {
  return isArchiveEntry(member) ? member : member.content;
}

/** Whether all of them are at hand, and stay usable in any order. */
export function isCollection(entries: Entries): boolean {
  return !isStream(entries) || Array.isArray(entries) || entries instanceof Map || entries instanceof Set;
}

/** Whether they come from `openTree`. Such entries stay readable once the loop has moved on. */
export function isFromDisk(entries: Entries | undefined): boolean {
  return (entries as { fromDisk?: unknown } | undefined)?.fromDisk === true;
}

/** The caller's entries, in any of their forms, for `transfer`. */
export function producerOf(entries: Entries, operation: Operation): Producer<Member> {
  return { [Symbol.asyncIterator]: () => membersOf(entries, operation), resolveLink };
}

/** The link itself is asked, since a generator or an array may stand between it and its archive or tree. */
async function resolveLink(link: Member): Promise<Member | undefined> {
  const origin = contentOf(link);
  return isArchiveEntry(origin) ? accessOf(origin).resolveLink?.() : undefined;
}

/** Call before the first wait, as the streams among them are already opening their files. */
export function holdErrorsOfEntries(entries: Entries | undefined): void {
  for (const content of contentsAtHand(entries)) holdErrors(content);
}

/** Lets go of what a failure or a pattern left unread, so that no stream or archive stays open. */
export async function releaseEntries(entries: Entries): Promise<void> {
  for (const content of contentsAtHand(entries)) await releaseContent(content);
}

/** A collection's contents, or else the stream of entries itself. */
function* contentsAtHand(entries: Entries | undefined): Generator<unknown> {
  if (!entries) return;
  try {
    if (!isCollection(entries)) return yield entries;
    for (const value of valuesOf(entries) as Iterable<unknown>) {
      yield Array.isArray(value) ? value[1] : (value as { content?: unknown } | undefined)?.content;
    }
  } catch {
    // The loop over them reports what is wrong with them.
  }
}

/** A generator that was looped over is empty, and would make an empty archive without a word. */
const spent = new WeakSet<object>();

function checkFresh(entries: Entries): void {
  if (!isStream(entries) || !("next" in entries)) return;
  if (spent.has(entries)) {
    const hint = "A generator serves one call, and archiveSize is one. Give an array, or make the generator anew.";
    throw new ArchiveError("usage", "the entries have been used up", { hint });
  }
  spent.add(entries);
}

function valuesOf(entries: Entries): Iterable<unknown> | AsyncIterable<unknown> {
  if (isStream(entries) && !asBytes(entries)) return entries as AsyncIterable<unknown>;
  if (Object.prototype.toString.call(entries) === "[object Object]") return Object.entries(entries);
  const hint = entries instanceof Promise ? "Await the promise first." : undefined;
  throw new ArchiveError("usage", "entries must be an object, a Map or an iterable of entries", { hint });
}

async function* membersOf(entries: Entries, operation: Operation): AsyncGenerator<Member> {
  checkFresh(entries);
  const values = openStream(valuesOf(entries));
  try {
    for (;;) {
      let next: Awaited<ReturnType<typeof values.next>>;
      try {
        next = await operation.interruptible(values.next());
      } catch (error) {
        throw operation.isAbort(error) ? error : ioError("get the next entry", error);
      }
      if (next.done) return;
      yield memberOf(next.value, operation);
      await operation.pace();
    }
  } finally {
    await values.close();
  }
}

function memberOf(value: unknown, { limits }: Operation): Member {
  if (isArchiveEntry(value)) return value;
  const given = (
    Array.isArray(value) ? { path: value[0], content: value[1] } : isBlob(value) ? fieldsOfFile(value as File) : value
  ) as NewEntry & { content?: Content };
  const entry: Member = completeEntry(given, limits);
  if (entry.type !== "file") return entry;
  // An empty file in place of content that was forgotten would be a silent loss.
  const needsContent = given.size || CONTENT_NAMES.some((name) => name in given);
  const content = given.content ?? (needsContent ? undefined : "");
  holdErrors(content);
  if (content === undefined) {
    const hint = 'It goes in `content`. An empty file has "", and a copy of an entry is { ...entry, content: entry }.';
    throw new ArchiveError("usage", "the file has no content", { entry: entry.path, hint });
  }
  if (typeof content === "function") return Object.assign(entry, { content: heldToSize(content, entry.size) });
  const ready = typeof content === "string" ? encodeText(content) : content;
  return Object.assign(entry, { content: ready, size: sizeOf(ready) ?? entry.size });
}

/** A writer goes by the content's own length, but `archiveSize` may have promised the stated one. */
function heldToSize(give: ContentFunction, size: number | undefined): ContentFunction {
  return async () => {
    const content = await give();
    if (size === undefined || (sizeOf(content) ?? size) === size) return content;
    await releaseContent(content);
    throw new ArchiveError("io", `the content does not have its stated size of ${size} bytes`);
  };
}

function fieldsOfFile(file: File): NewEntry & { content: Content } {
  // A file picked as part of a folder knows its place in it.
  const mtime = file.lastModified === undefined ? undefined : new Date(file.lastModified);
  return { path: file.webkitRelativePath || file.name, mtime, content: file };
}
