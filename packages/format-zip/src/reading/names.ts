import { crc32 } from "@raft-archive/codecs/checksums/crc32";
import { decodeText, type Entry, type ReadContext } from "@raft-archive/core";
import { hasRawBytes, tidyPath } from "@raft-archive/core/contract";
import { decodeCp437, uint32 } from "@raft-archive/kit";
import { FIELD, FLAG, HOST, SLASH } from "../layout.ts";
import type { LegacyName } from "../packing.ts";
import { findField, type Header } from "./header.ts";

export function isFromUnix({ host }: Header): boolean {
  return host === HOST.unix || host === HOST.macos || host === HOST.beos || host === HOST.atheos;
}

/**
 * Whether a backslash in this name is a separator. On Unix it is a character like any other, but some writers that
 * claim to be on Unix use it as Windows does. They give themselves away by having no slash in the whole archive.
 * This library's writer marks the names in which it is meant.
 */
export function takesBackslashes(header: Header, archiveHasSlashes: boolean): boolean {
  return !isFromUnix(header) || !(archiveHasSlashes || findField(header, FIELD.localAttributes));
}

/** An entry for the root, as "/" or "./", shows nothing: writers that use backslashes add it by a rule of its own. */
export function separatesWithSlashes(name: Uint8Array): boolean {
  const DOT = 0x2e;
  return name.includes(SLASH) && name.some((byte) => byte !== SLASH && byte !== DOT);
}

/** Reads the names of one archive. */
export class NameReader {
  /** Whether any name has a slash, as far as is known. */
  hasSlashes: boolean;
  /** Set this to collect the names in an unknown code page. */
  legacyNames?: Map<string, LegacyName>;

  readonly #context: ReadContext;

  constructor(context: ReadContext, hasSlashes: boolean) {
    this.#context = context;
    this.hasSlashes = hasSlashes;
  }

  setPath(entry: Entry, header: Header): void {
    const known = decodeKnown(header.name, FIELD.unicodePath, header, this.#context);
    const spelling = known ?? decodeCp437(header.name);
    // Only now, because in Shift_JIS, GBK and Big5 the backslash's byte is also the second half of some characters.
    entry.path = spelling.includes("\\") ? this.#separate(spelling, header, known !== undefined) : spelling;
    if (known !== undefined) return;
    const message = "some names are not UTF-8 and are shown as CP437; if they look wrong, pass --encoding (encoding)";
    this.#context.warnOnce("name-encoding", message, entry.path);
    // On Unix a name is its bytes, whatever they spell.
    if (isFromUnix(header)) entry.rawPath = new Uint8Array(header.name);
    else this.legacyNames?.set(tidyPath(entry.path), { bytes: new Uint8Array(header.name), host: header.host });
  }

  #separate(spelling: string, header: Header, isEncodingKnown: boolean): string {
    if (!takesBackslashes(header, this.hasSlashes)) return spelling;
    if (isFromUnix(header)) {
      if (!isEncodingKnown) return spelling;
      const message = "the zip says that it is from Unix, but no name has a slash: backslashes are taken as separators";
      this.#context.warnOnce("backslashes", message, spelling);
    }
    return spelling.replaceAll("\\", "/");
  }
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
