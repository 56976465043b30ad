import { decodeText, encodeText } from "@raft-archive/core";
import { viewOf } from "@raft-archive/kit";

// Names are UTF-16. On Unix, 7-Zip stores a byte that is not UTF-8 as U+EF00 + byte, and a real character from
// that range as its three bytes. This library's escape for the same byte is U+DC00 + byte.
const TO_STORED_ESCAPE = 0xef00 - 0xdc00;
const NEEDS_ESCAPING = /[\udc80-\udcff\uef80-\uefff]/gu;
const NEEDS_UNESCAPING = /[\ud800-\udfff\uef80-\uefff]/gu;

const UNITS_AT_ONCE = 4096;

/** Splits the list of names, each of which ends in a zero. It stops once there are more than `count`. */
export function decodeNames(bytes: Uint8Array, count: number): string[] {
  const view = viewOf(bytes);
  const names: string[] = [];
  const units: number[] = [];
  let name = "";
  for (let at = 0; at + 1 < bytes.length && names.length <= count; at += 2) {
    const unit = view.getUint16(at, true);
    if (unit !== 0 && units.push(unit) < UNITS_AT_ONCE) continue;
    name += String.fromCharCode(...units.splice(0));
    if (unit !== 0) continue;
    names.push(unescapeName(name));
    name = "";
  }
  return names;
}

export function encodeName(path: string): Uint8Array {
  const escaped = path.replace(NEEDS_ESCAPING, (character) =>
    String.fromCharCode(...Array.from(encodeText(character), (byte) => 0xef00 + byte)),
  );
  return encodeUtf16(`${escaped}\0`);
}

export function encodeUtf16(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length * 2);
  const view = viewOf(bytes);
  for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), true);
  return bytes;
}

/** Half a surrogate pair, which Windows allows, becomes the three bytes of its number, so that names stay apart. */
function unescapeName(name: string): string {
  const withBytes = name.replace(NEEDS_UNESCAPING, (character) => {
    const unit = character.charCodeAt(0);
    if (unit >= 0xef80) return String.fromCharCode(unit - TO_STORED_ESCAPE);
    return decodeText(Uint8Array.of(0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)));
  });
  return withBytes === name ? name : decodeText(encodeText(withBytes));
}
