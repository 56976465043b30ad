// Reads local headers in order and never seeks, so it also recovers what comes before a cut.
import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { type DeflateEngine, inflate, loadDeflateEngine } from "@raft-archive/codecs/compressors/deflate";
import { ArchiveError, type Chunks, type Item, type ReadContext, Source } from "@raft-archive/core";
import { findMagic, typeOfMode, uint16, uint32, uint64, warnOfJoinedArchives } from "@raft-archive/kit";
import { BACKSLASH, FLAG, LENGTH, METHOD, SIGNATURE, WRAP } from "../layout.ts";
import { findArchive } from "../self-extractor.ts";
import { ContentDecoder, verified } from "./content.ts";
import { dataBeforeDescriptor, readDescriptor } from "./descriptor.ts";
import { warnOfShortComment } from "./directory/survey.ts";
import { entryOf, readMode } from "./entry.ts";
import { centralHeaderLength, type Header, localHeaderLength, parseCentralHeader, parseLocalHeader } from "./header.ts";
import { NameReader, separatesWithSlashes, takesBackslashes } from "./names.ts";

const RECORDS: readonly number[] = [SIGNATURE.local, SIGNATURE.central, SIGNATURE.zip64End, SIGNATURE.end];

/** Sums over entries that do not depend on their order, to compare what was read with the central directory. */
class Tally {
  count = 0;
  checksums = 0;
  links = 0;
  executables = 0;
  /** Names whose backslashes were taken as separators. */
  separated = 0;

  add(header: Header, hasSlashes: boolean): void {
    const mode = readMode(header) ?? 0;
    this.count++;
    if (header.name.includes(BACKSLASH) && takesBackslashes(header, hasSlashes)) this.separated++;
    this.checksums = (this.checksums + crc32(header.name, header.crc)) % WRAP;
    if (typeOfMode(mode) === "symlink") this.links++;
    else if (typeOfMode(mode) === "file" && mode & 0o111) this.executables++;
  }
}

export async function* readForward(source: Source, context: ReadContext): AsyncGenerator<Item> {
  const engine = await loadDeflateEngine(context.options);
  const decoder = new ContentDecoder(source, engine, context);
  const read = new Tally();
  const names = new NameReader(context, false);
  if (!RECORDS.includes(uint32(await source.peek(4), 0))) await source.skip((await findArchive(source)) ?? 0);
  while ((await nextRecord(source, context)) === SIGNATURE.local) {
    const header = parseLocalHeader(await readRecord(source, LENGTH.local, localHeaderLength));
    header.sizeIsOpen = (header.flags & FLAG.descriptor) !== 0;
    names.hasSlashes ||= separatesWithSlashes(header.name);
    const entry = entryOf(header, names, context);
    const start = source.position;
    // Through a source of its own, so that what the caller leaves unread can still be passed.
    const body = new Source(bodyOf(source, header, engine));
    let isPassed = false;
    const content = (): Chunks => {
      // Only a look-up, whose source can seek, comes back to an entry.
      const chunks = isPassed ? bodyOf(source.slice(start), header, engine) : body.lend();
      return endsWithDeflate(header)
        ? verified(chunks, header)
        : decoder.decode(header, new Source(chunks), entry.path);
    };
    try {
      if (entry.type === "file") yield { entry, content };
      else if (entry.type === "directory" || entry.linkTarget !== undefined) yield { entry };
      else yield decoder.completeLink(entry, header, content());
      for await (const _ of body.lend()) await context.pace();
    } finally {
      await body.close();
    }
    isPassed = true;
    read.add(header, names.hasSlashes);
  }
  compare(read, await passDirectory(source, names.hasSlashes, context), context);
}

/** Whether the entry's end is found by inflating it. */
function endsWithDeflate({ sizeIsOpen, method, flags }: Header): boolean {
  return sizeIsOpen && method === METHOD.deflate && !(flags & FLAG.encrypted);
}

/** Passes the entry's data and descriptor. Yields the content if `endsWithDeflate`, and else the data as stored. */
function bodyOf(source: Source, header: Header, engine: DeflateEngine): Chunks {
  if (endsWithDeflate(header)) return inflateToDescriptor(source, header, engine);
  return header.sizeIsOpen ? dataBeforeDescriptor(source, header) : source.lend(header.compressedSize);
}

async function* inflateToDescriptor(source: Source, header: Header, engine: DeflateEngine): AsyncGenerator<Uint8Array> {
  const start = source.position;
  let size = 0;
  for await (const chunk of inflate(engine, source)) {
    size += chunk.length;
    yield chunk;
  }
  await readDescriptor(source, header, source.position - start, size);
}

async function readRecord(
  source: Source,
  fixedLength: number,
  lengthOf: (fixed: Uint8Array) => number,
): Promise<Uint8Array> {
  const fixed = await source.peek(fixedLength);
  return source.read(fixed.length < fixedLength ? fixedLength : lengthOf(fixed));
}

/** Moves to the next record, past anything else such as an Android signing block, and returns its signature. */
async function nextRecord(source: Source, context: ReadContext): Promise<number> {
  while (await source.fill(4)) {
    const bytes = source.look();
    for (let at = findMagic(bytes, "PK"); at >= 0; at = findMagic(bytes, "PK", at + 1)) {
      if (!RECORDS.includes(uint32(bytes, at))) continue;
      source.consume(at);
      return uint32(bytes, at);
    }
    source.consume(bytes.length - 3);
    await context.pace();
  }
  throw new ArchiveError("truncated", "the zip is truncated: it ends before its central directory does", {
    offset: source.position + source.buffered,
  });
}

async function passDirectory(source: Source, hasSlashes: boolean, context: ReadContext): Promise<Tally> {
  const listed = new Tally();
  for (;;) {
    const signature = await nextRecord(source, context);
    if (signature === SIGNATURE.end) break;
    if (signature === SIGNATURE.local) {
      throw new ArchiveError("corrupt", "an entry follows the central directory", { offset: source.position });
    }
    if (signature === SIGNATURE.central) {
      listed.add(parseCentralHeader(await readRecord(source, LENGTH.central, centralHeaderLength)), hasSlashes);
    } else await source.skip(uint64(await source.read(12), 4) + LENGTH.zip64Locator);
    await context.pace();
  }
  const commentLength = uint16(await source.read(LENGTH.end), 20);
  const { length } = await source.peek(commentLength);
  if (length < commentLength) warnOfShortComment(commentLength - length, context);
  source.consume(length);
  if (uint32(await source.peek(4), 0) === SIGNATURE.local) {
    warnOfJoinedArchives(context, "first");
  }
  return listed;
}

function compare(read: Tally, listed: Tally, context: ReadContext): void {
  const hint = "Read it without --stream (stream).";
  if (listed.count > read.count) {
    const message = `the central directory lists ${listed.count} entries, but only ${read.count} were found`;
    throw new ArchiveError("corrupt", message, { hint });
  }
  if (listed.count < read.count || listed.checksums !== read.checksums) {
    context.warn("directory-mismatch", `the central directory does not list the same entries as were read. ${hint}`);
  }
  if (listed.separated !== read.separated) {
    context.warn("stream-names", `the central directory gives the backslashes in some names another meaning. ${hint}`);
  }
  const [links, executables] = [listed.links - read.links, listed.executables - read.executables];
  if (links > 0 || executables > 0) {
    const missed = `symbolic links (${Math.max(links, 0)}) and executable files (${Math.max(executables, 0)})`;
    context.warn("stream-modes", `${missed} were read as plain files: only the central directory marks them. ${hint}`);
  }
}
