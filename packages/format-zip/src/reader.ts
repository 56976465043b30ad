import { loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import {
  ArchiveError,
  type Chunks,
  type Entry,
  type Item,
  type Manner,
  type ReadContext,
  type ReadFormat,
  Source,
} from "@raft-archive/core";
import { drain, flatten, iterate, type Original, type Steps, wait } from "@raft-archive/core/contract";
import { FLAG, LENGTH, METHOD } from "./layout.ts";
import { Packing } from "./packing.ts";
import { Batches, type Prepared, type Use } from "./reading/batches.ts";
import { ContentDecoder } from "./reading/content.ts";
import { type Directory, type Member, openDirectory } from "./reading/directory/index.ts";
import { entryOf } from "./reading/entry.ts";
import {
  DIRECTORY_MAY_BE_WRONG,
  hasSameSums,
  openData,
  placementError,
  readLocalHeader,
  warnOfDifferences,
} from "./reading/member.ts";
import { NameReader } from "./reading/names.ts";

const DAMAGE: readonly string[] = ["checksum", "corrupt", "truncated"];

/** An editor's part in the reading. */
interface Bystander {
  /** True if few contents will be read, so that none is worth preparing. */
  isCopying: boolean;
  /** Sees the directory before the first item, and returns the manner to tell. */
  survey(directory: Directory, manner: Manner): Promise<Manner>;
  originalOf(member: Member, entry: Entry): Original;
}

export const readZip: ReadFormat = (source, context) =>
  context.options.stream ? readAsStream(source, context) : iterate(readByDirectory(source, context));

async function* readAsStream(source: Source, context: ReadContext): AsyncGenerator<Item> {
  yield* (await import("./reading/forward-reader.ts")).readForward(source, context);
}

/** The central directory is the authority. An entry's local header is read only when its content is. */
export function* readByDirectory(input: Source, context: ReadContext, editor?: Bystander): Steps<void, Item> {
  const directory = yield* wait(openDirectory(yield* wait(context.seekable(input)), context));
  const { source } = directory;
  const engine = yield* wait(loadDeflateEngine(context.options));
  const decoder = new ContentDecoder(source, engine, context);
  const batches = new Batches(directory, engine);
  const names = new NameReader(context, directory.hasSlashes);
  if (context.tellManner) {
    const { mannerOf } = yield* wait(import("./reading/manner.ts"));
    const manner = yield* wait(mannerOf(directory, decoder, names, context, editor !== undefined));
    context.tellManner(editor ? yield* wait(editor.survey(directory, manner)) : manner);
  }

  async function* read(member: Prepared, path: string, use: (data: Source) => Chunks): AsyncGenerator<Uint8Array> {
    let isDoubted = false;
    const compare = (local: Uint8Array): void => {
      warnOfDifferences(member, local, path, context);
      isDoubted = !hasSameSums(local, member.header);
    };
    try {
      yield* use(member.data ? new Source(member.data) : await openData(member, source, compare));
    } catch (error) {
      // A descriptor may disagree too, but where it lies is known only to whoever reads in order.
      isDoubted ||= (member.header.flags & FLAG.descriptor) !== 0;
      if (isDoubted && error instanceof ArchiveError && DAMAGE.includes(error.code))
        error.hint ??= DIRECTORY_MAY_BE_WRONG;
      throw error;
    }
  }

  function contentOf(member: Prepared, path: string): Chunks {
    return member.content ? [member.content] : read(member, path, (data) => decoder.decode(member.header, data, path));
  }

  function dataOf(member: Prepared, path: string, count: (length: number) => void): Chunks {
    if (!member.isSound || !member.data)
      return read(member, path, (data) => decoder.copy(member.header, data, path, count));
    count(member.header.size);
    return [member.data];
  }

  function* partOf(member: Member, path: string, start: number, length: number): Steps<void, Uint8Array> {
    const space = source.slice(0, Math.min(member.end, source.size));
    const local = yield* readLocalHeader(member, space, source);
    // Where the two headers disagree, only the checksum can tell that these are the right bytes.
    if (!hasSameSums(local, member.header)) yield drain(contentOf(member, path));
    yield* flatten(space.lendFrom(member.start + local.length + start, length));
  }

  function recall(ordinal: number): Item {
    const member = directory.member(ordinal - 1);
    const entry = entryOf(member.header, names, context);
    const { method, flags, compressedSize } = member.header;
    const isPlain = method === METHOD.stored && !(flags & FLAG.encrypted) && compressedSize === entry.size;
    return {
      entry,
      content: () => contentOf(member, entry.path),
      part: isPlain ? (start, length) => iterate(partOf(member, entry.path, start, length)) : undefined,
      packed: { packing: new Packing(member.header), chunks: (count) => dataOf(member, entry.path, count) },
    };
  }

  function* itemOf(member: Prepared): Steps<void, Item> {
    const entry = entryOf(member.header, names, context);
    const hasData = entry.type !== "directory" && entry.linkTarget === undefined;
    const error = hasData ? placementError(member, source, LENGTH.local) : undefined;
    let use: Use | undefined;
    const content = (): Chunks => {
      use = "content";
      return contentOf(member, entry.path);
    };
    const chunks = (count: (length: number) => void): Chunks => {
      use = "data";
      return dataOf(member, entry.path, count);
    };
    const packed = { packing: new Packing(member.header), chunks };
    const original = editor?.originalOf(member, entry);
    if (error || !hasData) yield { entry, error, packed, original };
    else if (entry.type === "symlink")
      yield { ...(yield* wait(decoder.completeLink(entry, member.header, content()))), packed, original };
    else {
      yield { entry, content, packed, original, recall };
      batches.note(use);
    }
    // An item may be read later, when its batch has expired.
    member.data = member.content = undefined;
  }

  if (!editor?.isCopying) yield* batches.members(itemOf);
  else for (let index = 0; index < directory.count; index++) yield* itemOf(directory.member(index));
}
