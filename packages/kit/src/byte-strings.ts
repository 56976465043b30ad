// Strings of one character per byte.
import { encodeText } from "@raft-archive/core";

const MOST_ARGUMENTS = 8192;

/** One character per byte, for magic strings and ASCII number fields. */
export function decodeLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i += MOST_ARGUMENTS) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(i, i + MOST_ARGUMENTS));
  }
  return text;
}

export function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Writes the bytes of `text` that match `special` as \ooo. It must be global and match all that is not ASCII. */
export function escapeInOctal(text: string, special: RegExp): string {
  if (text.search(special) < 0) return text;
  const toOctal = (character: string): string => `\\${character.charCodeAt(0).toString(8).padStart(3, "0")}`;
  return decodeLatin1(encodeText(text)).replace(special, toOctal);
}
