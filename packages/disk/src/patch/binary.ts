// Git's binary patch: the ids of both contents, then each whole, deflated and in base 85.
import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { createDeflate } from "node:zlib";
import { Source } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/internal";
import { encodeLatin1 } from "@raft-archive/kit";

const DIGITS = encodeLatin1("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~");
const BYTES_PER_LINE = 52;
const LINES_PER_CHUNK = 1024;
const LONGEST_LINE = 2 + (BYTES_PER_LINE / 4) * 5;

export async function* binaryChange(before: Source | undefined, after: Source | undefined): AsyncGenerator<Uint8Array> {
  yield encodeLatin1(`index ${await idOf(before)}..${await idOf(after)}\nGIT binary patch\n`);
  yield* literal(after);
  // This one is for "git apply --reverse".
  yield* literal(before);
}

async function idOf(content: Source | undefined): Promise<string> {
  if (!content) return "0".repeat(40);
  const hash = createHash("sha1").update(`blob ${content.size}\0`);
  for await (const chunk of content.slice(0).lend()) hash.update(chunk);
  return hash.digest("hex");
}

async function* literal(content: Source = new Source(NO_BYTES)): AsyncGenerator<Uint8Array> {
  yield encodeLatin1(`literal ${content.size}\n`);
  const deflated = new Source(Readable.from(content.slice(0).chunks(), { objectMode: false }).compose(createDeflate()));
  try {
    while (await deflated.fill(1)) {
      await deflated.fill(BYTES_PER_LINE * LINES_PER_CHUNK);
      yield linesOf(await deflated.readSome(BYTES_PER_LINE * LINES_PER_CHUNK));
    }
  } finally {
    await deflated.close();
  }
  yield encodeLatin1("\n");
}

/** A line starts with its count of bytes, as a letter from A for 1 to z for 52. Each four bytes take five digits. */
function linesOf(bytes: Uint8Array): Uint8Array {
  const text = new Uint8Array(Math.ceil(bytes.length / BYTES_PER_LINE) * LONGEST_LINE);
  let used = 0;
  for (let start = 0; start < bytes.length; start += BYTES_PER_LINE) {
    const line = bytes.subarray(start, start + BYTES_PER_LINE);
    text[used++] = DIGITS[9 + line.length];
    for (let at = 0; at < line.length; at += 4, used += 5) {
      let group = 0;
      for (let i = 0; i < 4; i++) group = group * 256 + (line[at + i] ?? 0);
      for (let i = 4; i >= 0; i--, group = Math.floor(group / 85)) text[used + i] = DIGITS[group % 85];
    }
    text[used++] = 10;
  }
  return text.subarray(0, used);
}
