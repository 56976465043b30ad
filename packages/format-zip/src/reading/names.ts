import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { decodeText, type Entry, type ReadContext } from "@raft-archive/core";
import { decodeCp437, hasRawBytes, uint32 } from "@raft-archive/core/internal";
import { FIELD, FLAG, HOST } from "../layout.ts";
import { findField, type Header } from "./header.ts";

export function isFromUnix({ host }: Header): boolean {
  return host === HOST.unix || host === HOST.macos || host === HOST.beos || host === HOST.atheos;
}

export function setPath(entry: Entry, header: Header, context: ReadContext): void {
  const known = decodeKnown(header.name, FIELD.unicodePath, header, context);
  const spelling = known ?? decodeCp437(header.name);
  // Only now, because in Shift_JIS, GBK and Big5 the backslash's byte is also the second half of some characters.
  entry.path = isFromUnix(header) ? spelling : spelling.replaceAll("\\", "/");
  if (known !== undefined) return;
  const message = "some names are not UTF-8 and are shown as CP437; if they look wrong, pass --encoding (encoding)";
  context.warnOnce("name-encoding", message, entry.path);
  // On Unix a name is its bytes, whatever they spell.
  if (isFromUnix(header)) entry.rawPath = new Uint8Array(header.name);
}

export function decodeComment(header: Header, context: ReadContext): string {
  return decodeKnown(header.comment, FIELD.unicodeComment, header, context) ?? decodeCp437(header.comment);
}

export function decodeLinkTarget(bytes: Uint8Array, header: Header, context: ReadContext): string {
  return header.flags & FLAG.utf8 ? decodeText(bytes) : context.decodeName(bytes);
}

/** Undefined if nothing tells the encoding and the bytes are not UTF-8. */
function decodeKnown(bytes: Uint8Array, fieldId: number, header: Header, context: ReadContext): string | undefined {
  const [VERSION, CHECKSUM, TEXT] = [0, 1, 5];
  const field = findField(header, fieldId);
  // The checksum shows whether a tool that does not know the field has changed the text since.
  if (field && field.length > TEXT && field[VERSION] === 1 && uint32(field, CHECKSUM) === crc32(bytes)) {
    return decodeText(field.subarray(TEXT));
  }
  if (header.flags & FLAG.utf8) {
    const text = decodeText(bytes);
    if (!hasRawBytes(text)) return text;
  }
  const text = context.decodeName(bytes);
  return context.options.encoding !== undefined || !hasRawBytes(text) ? text : undefined;
}
