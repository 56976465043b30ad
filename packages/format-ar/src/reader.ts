import {
  ArchiveError,
  checkLimit,
  fromUnixTime,
  hasMagic,
  type Item,
  type ReadContext,
  type ReadFormat,
  Source,
} from "@raft-archive/core";
import { concat, each, iterate, NO_BYTES, type Steps, wait } from "@raft-archive/core/contract";
import { decodeLatin1, headed } from "@raft-archive/kit";
import {
  BSD_SYMBOL_TABLE,
  decodeHeader,
  HEADER_SIZE,
  type Header,
  NAME_TABLE,
  SIGNATURE,
  type Table,
} from "./header.ts";
import { bigEndian, SYMBOL_OFFSET_WIDTHS } from "./symbols.ts";

const LINE_FEED = 0x0a;
const SLASH = 0x2f;
// Microsoft's further indexes, such as "/<ECSYMBOLS>/".
const OTHER_INDEX = /^\/<.*>\/$/;

/** What an editor needs to know besides the entries. */
export interface Findings {
  hasGnuNames: boolean;
  /** Of the entries so far. */
  count: number;
  indexes: Table[];
  nameTable?: Table;
}

export const readAr: ReadFormat = (source, context) => iterate(itemsOf(source, context));

export function* itemsOf(source: Source, context: ReadContext, findings?: Findings): Steps<void, Item> {
  checkSignature(yield* wait(source.read(SIGNATURE.length)));
  let nameTable: Uint8Array | undefined;
  let lastIndexed: number | undefined;

  /** The rest of an index, of which an editor is given the whole. */
  function* indexAt(begun: Table, end: number): Steps<Source> {
    if (!findings) return source;
    checkLimit(context.limits, "decoderMemory", end - source.position);
    const rest = yield* wait(source.read(end - source.position));
    findings.indexes.push({ ...begun, body: concat([begun.body, rest]) });
    return new Source(rest);
  }

  while (yield* skipPadding(source)) {
    const offset = source.position;
    const fixed = yield* wait(source.read(HEADER_SIZE));
    const header = decodeHeader(fixed, offset);
    const end = source.position + header.size;
    const label = decodeLatin1(header.name);
    if (offset === SIGNATURE.length) {
      context.tellManner?.({ format: hasGnuName(label) ? "ar" : "ar-bsd" });
      if (findings) findings.hasGnuNames = hasGnuName(label);
    }
    const offsetWidth = SYMBOL_OFFSET_WIDTHS.get(label);
    if (offsetWidth || OTHER_INDEX.test(label)) {
      const index = yield* indexAt({ label, header: fixed, body: NO_BYTES }, end);
      if (offsetWidth) lastIndexed ??= yield* lastIndexedOffset(index, header.size, offsetWidth);
    } else if (label === NAME_TABLE || (label === "ARFILENAMES/" && !nameTable && header.mode === undefined)) {
      checkLimit(context.limits, "metadataSize", header.size, { offset });
      nameTable = yield* wait(source.read(header.size));
      if (findings) findings.nameTable = { label, header: fixed, body: nameTable };
    } else {
      const { name, inline = NO_BYTES } = yield* readName(source, header, nameTable, context);
      const path = context.decodeName(name);
      const { mode, mtime, uid, gid } = header;
      const start = source.position;
      const size = end - start;
      const times = mtime === undefined ? undefined : { mtime: fromUnixTime(mtime) };
      const entry = { path, type: "file" as const, size, mode: mode && mode & 0o7777, uid, gid, ...times };
      const content = (from = 0, length = size) => source.lendFrom(start + from, length);
      if (BSD_SYMBOL_TABLE.test(path)) yield* indexAt({ label, header: fixed, body: inline }, end);
      else if (!findings) yield { entry, content, part: content };
      else {
        findings.count++;
        yield {
          entry,
          content,
          original: { details: offset, chunks: () => headed(concat([fixed, inline]), content()) },
        };
      }
    }
    yield source.skipTo(end);
    yield context.pace();
  }
  // With no end mark, only the index can reveal a cut between two members.
  if (lastIndexed && lastIndexed >= source.position) {
    throw new ArchiveError("truncated", "the input is truncated: the symbol table points past its end", {
      offset: source.position,
    });
  }
}

/** GNU marks every name with a slash. BSD does not, and neither does dpkg. */
function hasGnuName(label: string): boolean {
  return label.startsWith("/") || label.endsWith("/");
}

function checkSignature(signature: Uint8Array): void {
  if (hasMagic(signature, SIGNATURE)) return;
  if (hasMagic(signature, "!<thin>")) {
    throw new ArchiveError("unsupported", "this is a thin ar archive: it only names files that are kept elsewhere", {
      hint: "`ar t` lists them. Make the archive without --thin to have their contents in it.",
    });
  }
  if (hasMagic(signature, "<")) throw new ArchiveError("unsupported", "AIX's kind of ar archive is not supported");
  throw new ArchiveError("corrupt", "this is not an ar archive: it lacks the signature");
}

/** Members start at even offsets. After the last, padding may be missing or may fill a block. False at the end. */
function* skipPadding(source: Source): Steps<boolean> {
  if (source.position % 2 === 1 && (yield* wait(source.fill(1)))) source.consume(1);
  const offset = source.position;
  if (!(yield* wait(source.peek(HEADER_SIZE))).every(isPadding)) return true;
  yield* wait(
    each(source.lend(), (chunk) => {
      if (!chunk.every(isPadding))
        throw new ArchiveError("corrupt", "an ar header is damaged: it is blank", { offset });
    }),
  );
  return false;
}

function isPadding(byte: number): boolean {
  return byte === LINE_FEED || byte === 0;
}

/** The index is a count and then each symbol's member offset, big-endian. 0 if it does not look like one. */
function* lastIndexedOffset(source: Source, size: number, width: number): Steps<number> {
  function* readNumber(): Steps<number> {
    return bigEndian(yield* wait(source.read(width)));
  }
  const count = size < width ? 0 : yield* readNumber();
  if (count === 0 || (count + 1) * width > size) return 0;
  yield source.skip((count - 1) * width);
  return yield* readNumber();
}

/** `inline` is what BSD's form has put before the content. */
function* readName(
  source: Source,
  { name, size }: Header,
  table: Uint8Array | undefined,
  { limits }: ReadContext,
): Steps<{ name: Uint8Array; inline?: Uint8Array }> {
  const details = { offset: source.position - HEADER_SIZE };
  const [, kind, digits] = /^(#1\/|\/)(\d+)[ /]*$/.exec(decodeLatin1(name)) ?? [];
  if (!kind) return { name: withoutEndSlash(name) };
  const number = Number(digits);
  if (kind === "/") {
    if (!table || number >= table.length) {
      throw new ArchiveError("corrupt", "a long name is missing from the ar archive's name table", details);
    }
    // GNU ends each name with a line feed, and Microsoft with a NUL.
    const rest = table.subarray(number);
    const length = rest.findIndex((byte) => byte === LINE_FEED || byte === 0);
    return { name: withoutEndSlash(length < 0 ? rest : rest.subarray(0, length)) };
  }
  if (number > size) throw new ArchiveError("corrupt", "a long name is longer than its ar member", details);
  checkLimit(limits, "nameLength", number, details);
  const padded = yield* wait(source.read(number));
  return { name: padded.includes(0) ? padded.subarray(0, padded.indexOf(0)) : padded, inline: padded };
}

function withoutEndSlash(name: Uint8Array): Uint8Array {
  return name.at(-1) === SLASH ? name.subarray(0, -1) : name;
}
