import { ArchiveError, decodeText, hasMagic, type ReadContext, Source } from "@raft-archive/core";
import { CR, isWhole, LF } from "./lines.ts";

const SIGNATURE = /^\ufeff?(?:RAFT|ZARF)\/([^\r\n]*?)[ \t]*(?:[\r\n]|$)/;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const LONGEST_FIRST_LINE = 4096;

/** Whether this is the first line of another file, which was joined to ours. */
export function isJoint(line: Uint8Array, offset: number): boolean {
  const [, version = ""] = SIGNATURE.exec(decodeText(line)) ?? [];
  if (!/^\d+$/.test(version)) return false;
  checkVersion(version, offset);
  return true;
}

/** The same, for a line that may as well be part of a content. */
export function isSignature(line: Uint8Array): boolean {
  const magic = hasMagic(line, BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  return hasMagic(line, "/1", magic + 4) && SIGNATURE.exec(decodeText(line))?.[1] === "1";
}

function checkVersion(version: string, offset: number): void {
  if (version === "1") return;
  const message = `raft version "${version.slice(0, 20)}" is not supported, only version 1`;
  throw new ArchiveError("unsupported", message, { offset });
}

interface Beginning {
  /** The bytes to parse. */
  source: Source;
  /** Whether their lines end in CRLF. */
  crlf: boolean;
  /** False for a file that starts with its first name, which gets here only by `readAs`. */
  isSigned: boolean;
}

/** Reads the first line. */
export async function readSignature(input: Source, context: ReadContext): Promise<Beginning> {
  const bytes = await input.peekLine(LONGEST_FIRST_LINE);
  if (bytes.subarray(0, 4).includes(0)) {
    throw new ArchiveError("unsupported", "this raft file was saved as UTF-16", {
      hint: "Raft counts bytes. Save it as UTF-8 again, or fetch the original.",
    });
  }
  const line = decodeText(bytes);
  const version = SIGNATURE.exec(line)?.[1];
  if (version || (version === "" && isWhole(bytes))) checkVersion(version, 0);
  if (/\r[^\n]/.test(line)) {
    throw new ArchiveError("corrupt", "this raft file's lines end in CR alone", { hint: "Convert them to LF." });
  }
  if (!isWhole(bytes)) {
    // If the file was cut, this read says so.
    await input.read(bytes.length + 1);
    throw new ArchiveError("corrupt", "the first line is neither RAFT/1 nor a name");
  }
  const isSigned = Boolean(version);
  if (hasMagic(bytes, BYTE_ORDER_MARK)) {
    context.warn("byte-order-mark", "the raft file starts with a byte-order mark: an editor may have changed it");
  }
  const crlf = bytes.at(-2) === CR;
  const source = crlf ? await withLineEndingsSettled(input, context) : input;
  if (isSigned) await source.skip(await source.fillLine(LONGEST_FIRST_LINE));
  else if (hasMagic(bytes, BYTE_ORDER_MARK)) await source.skip(BYTE_ORDER_MARK.length);
  return { source, crlf: crlf && source === input, isSigned };
}

async function withLineEndingsSettled(input: Source, context: ReadContext): Promise<Source> {
  if (context.options.crlf === "keep") return input;
  if (context.options.crlf === "undo") {
    const undone = new Source(withoutCarriageReturns(input));
    return input.seekable ? context.seekable(undone) : undone;
  }
  throw new ArchiveError(
    "corrupt",
    "this raft file has CRLF line endings, and its contents may have been converted too",
    {
      hint: "Pass --crlf undo to turn every CRLF back into LF, or --crlf keep to take contents and sizes as they stand.",
    },
  );
}

async function* withoutCarriageReturns(source: Source): AsyncGenerator<Uint8Array> {
  // Each step leaves the last byte behind, since a CR there depends on what follows.
  while (await source.fill(2)) {
    const bytes = source.look();
    source.consume(bytes.length - 1);
    yield bytes.subarray(0, -1).filter((byte, i) => byte !== CR || bytes[i + 1] !== LF);
  }
  yield* source.lend();
}
