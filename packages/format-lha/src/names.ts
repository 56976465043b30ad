import type { ReadContext } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { warnOfRawBytes } from "@raft-archive/kit";
import { Extension } from "./extensions.ts";
import { type Header, UNIX } from "./header.ts";

/** Ends each directory. Unlike a backslash, it is never half of a Shift_JIS character. */
const SEPARATOR = 0xff;
const SLASH = 0x2f;
const UTF8_CODE_PAGE = 65001;

type Decode = (bytes: Uint8Array) => string;

/** The decoder for a header's text: by the caller's choice, else by the code page that the header declares. */
export async function decoderFor({ extensions }: Header, context: ReadContext): Promise<Decode> {
  const codePage = extensions.view(Extension.codePage, 4)?.getUint32(0, true);
  const declared =
    codePage && context.options.encoding === undefined
      ? await context.loadEncoding(codePage === UTF8_CODE_PAGE ? "utf-8" : `cp${codePage}`)
      : undefined;
  return (bytes) => {
    const text = declared?.(bytes);
    return text === undefined || text.includes("\ufffd") ? context.decodeName(bytes) : text;
  };
}

/** The path with "/" between its parts. That of a symbolic link goes on with "|" and the target. */
export function pathOf(header: Header, decode: Decode, context: ReadContext): string {
  const { extensions } = header;
  const directory =
    decodeUtf16(extensions.bytes(Extension.utf16Directory)) ??
    decode(withSlashes(extensions.bytes(Extension.directory) ?? NO_BYTES));
  const name =
    decodeUtf16(extensions.bytes(Extension.utf16FileName)) ??
    decode(extensions.bytes(Extension.fileName) ?? withSlashes(header.name));
  // The Amiga puts a comment behind a zero.
  const [directoryProper, nameProper] = [directory, name].map((text) => text.split("\0", 1)[0]);
  const path = directoryProper.replace(/[^/]$/, "$&/") + nameProper;
  warnOfRawBytes(context, path);
  return header.level > 0 && header.system === UNIX ? path : path.replaceAll("\\", "/");
}

function withSlashes(bytes: Uint8Array): Uint8Array {
  return bytes.map((byte) => (byte === SEPARATOR ? SLASH : byte));
}

function decodeUtf16(bytes: Uint8Array | undefined): string | undefined {
  return bytes && new TextDecoder("utf-16le").decode(bytes).replaceAll("\uffff", "/");
}
