import { loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import { type Chunks, type Item, type ReadContext, type ReadFormat, Source } from "@raft-archive/core";
import { iterate, type Steps, wait } from "@raft-archive/core/contract";
import { LENGTH } from "./layout.ts";
import { Packing } from "./packing.ts";
import { Batches, type Prepared, type Use } from "./reading/batches.ts";
import { ContentDecoder } from "./reading/content.ts";
import { openDirectory } from "./reading/directory/index.ts";
import { entryOf } from "./reading/entry.ts";
import { openData, placementError } from "./reading/member.ts";
import { NameReader } from "./reading/names.ts";

export const readZip: ReadFormat = (source, context) =>
  context.options.stream ? readAsStream(source, context) : iterate(readByDirectory(source, context));

async function* readAsStream(source: Source, context: ReadContext): AsyncGenerator<Item> {
  yield* (await import("./reading/forward-reader.ts")).readForward(source, context);
}

/** The central directory is the authority. An entry's local header is read only when its content is. */
function* readByDirectory(input: Source, context: ReadContext): Steps<void, Item> {
  const directory = yield* wait(openDirectory(yield* wait(context.seekable(input)), context));
  const { source } = directory;
  const engine = yield* wait(loadDeflateEngine(context.options));
  const decoder = new ContentDecoder(source, engine, context);
  const batches = new Batches(directory, engine);
  const names = new NameReader(context, directory.hasSlashes);
  if (context.tellManner) {
    const { mannerOf } = yield* wait(import("./reading/manner.ts"));
    context.tellManner(yield* wait(mannerOf(directory, decoder, names, context)));
  }

  async function open(member: Prepared, path: string): Promise<Source> {
    const warn = (): void => context.warn("name-mismatch", "its local header gives it another name", path);
    return member.data ? new Source(member.data) : openData(member, source, warn);
  }

  async function* decode(member: Prepared, path: string): AsyncGenerator<Uint8Array> {
    yield* decoder.decode(member.header, await open(member, path), path);
  }

  async function* copy(member: Prepared, path: string, count: (length: number) => void): AsyncGenerator<Uint8Array> {
    yield* decoder.copy(member.header, await open(member, path), path, count);
  }

  function contentOf(member: Prepared, path: string): Chunks {
    return member.content ? [member.content] : decode(member, path);
  }

  function dataOf(member: Prepared, path: string, count: (length: number) => void): Chunks {
    if (!member.isSound || !member.data) return copy(member, path, count);
    count(member.header.size);
    return [member.data];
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
    if (error || !hasData) yield { entry, error, packed };
    else if (entry.type === "symlink")
      yield { ...(yield* wait(decoder.completeLink(entry, member.header, content()))), packed };
    else {
      yield { entry, content, packed };
      batches.note(use);
    }
    // An item may be read later, when its batch has expired.
    member.data = member.content = undefined;
  }

  yield* batches.members(itemOf);
}
