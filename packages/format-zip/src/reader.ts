import { loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import { type Chunks, type Item, type ReadContext, Source } from "@raft-archive/core";
import { LENGTH } from "./layout.ts";
import { ContentDecoder, isIntact } from "./reading/content.ts";
import { openDirectory } from "./reading/directory.ts";
import { entryOf } from "./reading/entry.ts";
import { openData, placementError } from "./reading/member.ts";
import { type Prepared, ReadAhead } from "./reading/read-ahead/index.ts";

export function readZip(source: Source, context: ReadContext): AsyncIterable<Item> {
  return context.options.stream ? readAsStream(source, context) : readByDirectory(source, context);
}

async function* readAsStream(source: Source, context: ReadContext): AsyncGenerator<Item> {
  yield* (await import("./reading/forward-reader.ts")).readForward(source, context);
}

/** The central directory is the authority. An entry's local header is read only when its content is. */
async function* readByDirectory(input: Source, context: ReadContext): AsyncGenerator<Item> {
  const directory = await openDirectory(await context.seekable(input), context);
  const { source } = directory;
  const decoder = new ContentDecoder(source, await loadDeflateEngine(context.options), context);
  const members = new ReadAhead(directory, context.options);

  async function* decode(member: Prepared, path: string): AsyncGenerator<Uint8Array> {
    const warn = (): void => context.warn("name-mismatch", "its local header gives it another name", path);
    const stored = member.data ? new Source(member.data) : await openData(member, source, warn);
    yield* decoder.decode(member.header, stored, path);
  }

  function contentOf(member: Prepared, path: string): Chunks {
    return member.content && isIntact(member.content, member.header) ? [member.content] : decode(member, path);
  }

  for (let next = await members.next(); next; next = await members.next()) {
    const member = next;
    const entry = entryOf(member.header, context);
    const hasData = entry.type !== "directory" && entry.linkTarget === undefined;
    const error = hasData ? placementError(member, source, LENGTH.local) : undefined;
    if (error || !hasData) yield { entry, error };
    else if (entry.type === "symlink") yield decoder.completeLink(entry, member.header, contentOf(member, entry.path));
    else {
      let wasRead = false;
      const content = (): Chunks => {
        wasRead = true;
        return contentOf(member, entry.path);
      };
      yield { entry, content };
      members.streak = wasRead ? members.streak + 1 : 0;
    }
    // An item that the caller keeps must not keep its whole batch alive.
    member.data = member.content = undefined;
  }
}
