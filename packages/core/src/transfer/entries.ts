import { iterate, type Steps, wait } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import { asBytes, holdContent, isBlob, isStream, isUsedUp, openStream } from "../endpoints/caller-streams.ts";
import { type ArchiveEntry, archiveEntryOf, isArchiveEntry } from "../entry/archive-entry.ts";
import type { Member } from "../entry/member.ts";
import type { Operation } from "../plugin/operation.ts";
import { type Content, memberOf, releaseContent } from "../write/content.ts";
import { completeEntry, type NewEntry } from "../write/new-entry.ts";
import type { Writer } from "../write/writer.ts";

/** One of `Entries`: plain fields with a `content`, a `File`, or an entry of `openArchive` or `openTree`. */
export type EntryValue = (NewEntry & { content?: Content }) | File | ArchiveEntry;

/** An object or a `Map` of path to content, or any iterable of entries. A path that ends in "/" is a directory. */
export type Entries =
  | Readonly<Record<string, Content>>
  | Iterable<readonly [path: string, content: Content]>
  | Iterable<EntryValue>
  | AsyncIterable<EntryValue>;

/**
 * Files on a disk, as `openTree` gives them. They stay readable once a loop has moved on, and the owners and fine times
 * that every file has are not worth a warning when a format drops them.
 */
export abstract class DiskEntries implements AsyncIterable<ArchiveEntry> {
  abstract members(reproducible?: boolean): AsyncIterable<Member>;

  async *[Symbol.asyncIterator](): AsyncGenerator<ArchiveEntry> {
    for await (const member of this.members()) yield archiveEntryOf(member);
  }
}

/** Ours, and what other libraries call it. */
const CONTENT_NAMES = ["content", "contents", "data", "body", "input", "source", "buffer"];

/** Whether all of them are at hand, and stay usable in any order. */
export function isCollection(entries: Entries): boolean {
  return !isStream(entries) || Array.isArray(entries) || entries instanceof Map || entries instanceof Set;
}

/** The caller's entries, in any of their forms, for `transfer`. */
export function membersOf(entries: Entries, { operation, isReproducible }: Writer): AsyncIterable<Member> {
  return entries instanceof DiskEntries ? entries.members(isReproducible) : iterate(eachMember(entries, operation));
}

/** Call before the first wait, as the streams among them are already opening their files. */
export function holdEntries(entries: Entries | undefined): void {
  for (const content of contentsAtHand(entries)) holdContent(content);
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

function valuesOf(entries: Entries): Iterable<unknown> | AsyncIterable<unknown> {
  if (isStream(entries) && !asBytes(entries)) return entries as AsyncIterable<unknown>;
  if (Object.prototype.toString.call(entries) === "[object Object]") return Object.entries(entries);
  const hint = entries instanceof Promise ? "Await the promise first." : undefined;
  throw new ArchiveError("usage", "entries must be an object, a Map or an iterable of entries", { hint });
}

function* eachMember(entries: Entries, operation: Operation): Steps<void, Member> {
  const given = valuesOf(entries);
  // It would make an empty archive without a word.
  if (yield* wait(isUsedUp(given))) {
    const hint = "A generator serves one call, and archiveSize is one. Give an array, or make the generator anew.";
    throw new ArchiveError("usage", "the entries have been used up", { hint });
  }
  const values = openStream(given);
  const releasesInTurn = !isCollection(entries);
  try {
    for (;;) {
      const next = yield* operation.attempt("get the next entry", values.next);
      if (next.done) return;
      const member = memberOfValue(next.value, operation);
      try {
        yield member;
      } finally {
        // A generator may have opened a stream for an entry that was then left out.
        if (releasesInTurn) yield* wait(member.close?.());
      }
      yield operation.pace();
    }
  } finally {
    yield* wait(values.close());
  }
}

function memberOfValue(value: unknown, operation: Operation): Member {
  if (isArchiveEntry(value)) return memberOf(Object.assign({}, value), value, operation);
  const given = (
    Array.isArray(value) ? { path: value[0], content: value[1] } : isBlob(value) ? fieldsOfFile(value as File) : value
  ) as NewEntry & { content?: Content };
  const entry = completeEntry(given);
  const content = entry.type === "file" || isArchiveEntry(given.content) ? (given.content ?? undefined) : "";
  // An empty file in place of content that was forgotten would be a silent loss.
  if (content === undefined && (given.size || CONTENT_NAMES.some((name) => name in given))) {
    const hint = 'It goes in `content`. An empty file has "", and a copy of an entry is { ...entry, content: entry }.';
    throw new ArchiveError("usage", "the file has no content", { entry: entry.path, hint });
  }
  return memberOf(entry, content, operation);
}

function fieldsOfFile(file: File): NewEntry & { content: Content } {
  // A file picked as part of a folder knows its place in it.
  const mtime = file.lastModified === undefined ? undefined : new Date(file.lastModified);
  return { path: file.webkitRelativePath || file.name, mtime, content: file };
}
