// Names on Unix are bytes. A byte that is not part of valid UTF-8 becomes the lone surrogate
// U+DC00 + byte, which no valid text contains, so every name is a string and turns back into its bytes.

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
// Also matches half of a pair, but is far quicker.
const MAY_BE_ESCAPE = /[\udc80-\udcff]/;

// An array this short lives on the heap, which makes a loop several times as quick as TextEncoder.
const LONGEST_QUICK_TEXT = 64;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
/** Node's Buffer has this, and takes half as long over a name. */
const utf8Slice = (globalThis.Buffer?.prototype as { utf8Slice?(this: Uint8Array): string } | undefined)?.utf8Slice;
const encoder = new TextEncoder();

/** Decodes UTF-8 and keeps any other byte as an escape. `encodeText` is its exact inverse. */
export function decodeText(bytes: Uint8Array): string {
  const decoded = utf8Slice ? utf8Slice.call(bytes) : decoder.decode(bytes);
  if (!decoded.includes("\ufffd")) return decoded;
  let text = "";
  for (let i = 0; i < bytes.length; ) {
    const length = sequenceLength(bytes, i);
    text += length > 0 ? decoder.decode(bytes.subarray(i, i + length)) : String.fromCharCode(ESCAPE_BASE + bytes[i]);
    i += length || 1;
  }
  return text;
}

/** The length of the valid UTF-8 sequence at `at`, or 0. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= lowest && bytes[at + 1] <= highest)) return 0;
  for (let i = 2; i < length; i++) {
    if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  }
  return length;
}

/** Text as UTF-8. A raw byte that `decodeText` escaped becomes that byte again. */
export function encodeText(text: string): Uint8Array<ArrayBuffer> {
  const ascii = text.length <= LONGEST_QUICK_TEXT && encodeAscii(text);
  if (ascii) return ascii;
  if (!hasRawBytes(text)) return encoder.encode(text);
  const parts = text.split(ESCAPED_BYTE);
  return Uint8Array.from(parts.flatMap((part, i) => (i % 2 ? part.charCodeAt(0) & 0xff : [...encoder.encode(part)])));
}

function encodeAscii(text: string): Uint8Array<ArrayBuffer> | undefined {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    if (text.charCodeAt(i) >= 0x80) return undefined;
    bytes[i] = text.charCodeAt(i);
  }
  return bytes;
}

/** Whether `text` stands for bytes that are not valid UTF-8. */
export function hasRawBytes(text: string): boolean {
  return MAY_BE_ESCAPE.test(text) && ESCAPED_BYTE.test(text);
}
