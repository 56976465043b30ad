import { ArchiveError, checkLimit, type ReadContext, type Source } from "@raft-archive/core";
import { decodeLatin1 } from "@raft-archive/kit";

const MAGIC = "WARC/";
const LONGEST_VERSION_LINE = 16;

export interface Header {
  /** By their names in lower case. */
  fields: Map<string, string>;
  /** Of the block that follows. */
  size: number;
}

export async function readHeader(source: Source, context: ReadContext): Promise<Header> {
  const offset = source.position;
  const damaged = (how: string): ArchiveError => new ArchiveError("corrupt", `a WARC record ${how}`, { offset });
  const start = decodeLatin1(await source.peek(LONGEST_VERSION_LINE));
  if (!MAGIC.startsWith(start.slice(0, MAGIC.length))) throw damaged("does not start where the last one ended");
  const version = await readLine(source, offset, context);
  if (!/^WARC\/[01]\.\d+$/.test(version)) {
    throw new ArchiveError("unsupported", `the version "${start.split(/\s/)[0]}" is not known`, { offset });
  }

  // A value's lines are joined once, at the end. Joining them as they come would take quadratic time.
  const folded = new Map<string, string[]>();
  let value: string[] | undefined;
  for (let line = await readLine(source, offset, context); line; line = await readLine(source, offset, context)) {
    const colon = line.indexOf(":");
    if (value && /^[ \t]/.test(line)) value.push(trim(line));
    else if (colon > 0) {
      value = [trim(line.slice(colon + 1))];
      folded.set(trim(line.slice(0, colon)).toLowerCase(), value);
    } else throw damaged("has a header line with no field name");
  }
  const fields = new Map<string, string>();
  for (const [name, lines] of folded) fields.set(name, lines.length > 1 ? lines.filter(Boolean).join(" ") : lines[0]);
  const length = fields.get("content-length") ?? "";
  if (!/^\d{1,15}$/.test(length)) throw damaged("has no valid Content-Length");
  if (!fields.has("warc-type")) throw damaged("has no WARC-Type");
  return { fields, size: Number(length) };
}

async function readLine(source: Source, headerStart: number, context: ReadContext): Promise<string> {
  const line = await source.peekLine(context.limits.metadataSize + 1);
  source.consume(line.length);
  checkLimit(context.limits, "metadataSize", source.position - headerStart, { offset: headerStart });
  if (line.at(-1) !== 0x0a) {
    throw new ArchiveError("truncated", "the input is truncated in a WARC header", { offset: source.position });
  }
  return context.decodeName(line.subarray(0, line.at(-2) === 0x0d ? -2 : -1));
}

/** Unlike `String.trim`, it leaves Unicode's other spaces, which may be part of a name. */
function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && " \t".includes(text[start])) start++;
  while (end > start && " \t".includes(text[end - 1])) end--;
  return text.slice(start, end);
}
