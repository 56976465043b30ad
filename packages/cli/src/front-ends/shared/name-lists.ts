import fs from "node:fs";
import { ArchiveError, decodeText, encodeText, hasMagic, Source } from "@raft-archive/core";
import { collect, concat, ioError } from "@raft-archive/core/internal";
import { onDisk } from "@raft-archive/disk/internal";

const [NUL, NEWLINE] = encodeText("\0\n");

/** The names in a file, or on standard input for "-", as they arrive. Each ends in a line break, or else in a NUL. */
export async function* readNames(file: string, endsInNul: boolean): AsyncGenerator<string> {
  const what = file === "-" ? "the names on standard input" : `the names in "${file}"`;
  const source = new Source(file === "-" ? process.stdin : fs.createReadStream(onDisk(file)));
  try {
    for await (const bytes of pieces(endsInNul ? source : await asUtf8(source), endsInNul ? NUL : NEWLINE)) {
      const name = endsInNul ? decodeText(bytes) : decodeText(bytes).replace(/\r$/, "");
      if (name.includes("\0")) {
        throw new ArchiveError("io", `${what} are separated by NUL bytes, not lines`, { hint: "Pass --null." });
      }
      if (name) yield name;
    }
  } catch (error) {
    throw ioError(`read ${what}`, error);
  } finally {
    await source.close();
  }
}

/** Windows tools save a list with a byte-order mark, often as UTF-16. */
async function asUtf8(source: Source): Promise<Source> {
  const head = await source.peek(3);
  if (hasMagic(head, "\xef\xbb\xbf")) source.consume(3);
  const encoding = hasMagic(head, "\xff\xfe") ? "utf-16le" : hasMagic(head, "\xfe\xff") ? "utf-16be" : undefined;
  return encoding ? new Source(encodeText(new TextDecoder(encoding).decode(await collect(source.chunks())))) : source;
}

async function* pieces(source: Source, separator: number): AsyncGenerator<Uint8Array> {
  const unfinished: Uint8Array[] = [];
  for await (const chunk of source.chunks()) {
    let start = 0;
    for (let end = chunk.indexOf(separator); end >= 0; start = end + 1, end = chunk.indexOf(separator, start)) {
      yield concat([...unfinished.splice(0), chunk.subarray(start, end)]);
    }
    unfinished.push(chunk.subarray(start));
  }
  yield concat(unfinished);
}
