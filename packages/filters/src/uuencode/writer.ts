import { type Encoder, encodeText, type Sink, type WriteContext } from "@raft-archive/core";
import { concat, NO_BYTES } from "@raft-archive/core/contract";
import type { Keyword } from "./begin-line.ts";
import { BASE64_DIGITS, BASE64_PADDING, UU_DIGITS } from "./bodies.ts";

const BYTES_PER_LINE = 45;
const LONGEST_LINE = 62;
const BATCH_SIZE = BYTES_PER_LINE * 1024;
const LF = 0x0a;

interface Form {
  keyword: Keyword;
  extension: RegExp;
  digits: Uint8Array;
  /** Whether a line starts with the count of its bytes. If not, a last group that is short is padded. */
  counted: boolean;
  ending: string;
}

const UUENCODE: Form = {
  keyword: "begin",
  extension: /\.uue?$/i,
  digits: encodeText(UU_DIGITS),
  counted: true,
  ending: "`\nend\n",
};

const BASE64: Form = {
  keyword: "begin-base64",
  extension: /\.b64$/i,
  digits: encodeText(BASE64_DIGITS),
  counted: false,
  ending: "====\n",
};

export function writeUuencode(sink: Sink, context: WriteContext): Promise<Encoder> {
  return writeEncodedText(sink, context, UUENCODE);
}

export function writeBase64(sink: Sink, context: WriteContext): Promise<Encoder> {
  return writeEncodedText(sink, context, BASE64);
}

async function writeEncodedText(sink: Sink, { name = "" }: WriteContext, form: Form): Promise<Encoder> {
  await sink.write(encodeText(`${form.keyword} 644 ${decodedName(name, form)}\n`));
  let rest = NO_BYTES;
  return {
    async write(chunk) {
      for (rest = concat([rest, chunk]); rest.length >= BYTES_PER_LINE; ) {
        const length = Math.min(rest.length - (rest.length % BYTES_PER_LINE), BATCH_SIZE);
        await sink.write(encodeLines(rest.subarray(0, length), form));
        rest = rest.subarray(length);
      }
    },
    finish: () => sink.write(concat([encodeLines(rest, form), encodeText(form.ending)])),
  };
}

/** The file that uudecode will make. Its name must stay on its line, and not be taken for a home or a command. */
function decodedName(outputName: string, { extension }: Form): string {
  const bare = outputName.replace(extension, "");
  if (bare === outputName || /^\.{0,2}$/.test(bare)) return "data";
  return bare.replace(/^[~| ]|\p{Cc}/gu, "_");
}

function encodeLines(bytes: Uint8Array, { digits, counted }: Form): Uint8Array {
  const text = new Uint8Array(Math.ceil(bytes.length / BYTES_PER_LINE) * LONGEST_LINE);
  let length = 0;
  for (let at = 0; at < bytes.length; ) {
    const end = Math.min(at + BYTES_PER_LINE, bytes.length);
    if (counted) text[length++] = digits[end - at];
    for (; at < end; at += 3) {
      const group = (bytes[at] << 16) | (at + 1 < end ? bytes[at + 1] << 8 : 0) | (at + 2 < end ? bytes[at + 2] : 0);
      for (let shift = 18; shift >= 0; shift -= 6) text[length++] = digits[(group >> shift) & 63];
    }
    if (!counted && at > end) text.fill(BASE64_PADDING, length - (at - end), length);
    text[length++] = LF;
  }
  return text.subarray(0, length);
}
