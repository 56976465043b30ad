import { ArchiveError, type Entry, type Item, type ReadContext, type Source, type Timestamp } from "@raft-archive/core";
import { parseTime } from "@raft-archive/kit";
import { parseDigest, verified } from "./digest.ts";
import { type Header, readHeader } from "./header.ts";
import { ESCAPED_FIELD, pathOf } from "./names.ts";

// The others, such as requests and notes on the crawl, are about these. Text extracts (.wet) have only conversions.
const CONTENT_TYPES = ["resource", "response", "conversion"];
const WRITTEN_TYPES = ["warcinfo", "resource"];
const LINE_FEED = 0x0a;
const FILLER = [LINE_FEED, 0x0d, 0];

export async function* readWarc(source: Source, context: ReadContext): AsyncGenerator<Item> {
  do {
    const header = await readHeader(source, context);
    const end = source.position + header.size;
    const type = header.fields.get("warc-type")?.toLowerCase() ?? "";
    if (!WRITTEN_TYPES.includes(type)) context.tellManner?.({ unkept: "the crawl's record types, requests and notes" });
    if (CONTENT_TYPES.includes(type)) yield itemOf(header, source, context);
    await source.skipTo(end);
    await context.pace();
  } while (await skipSeparator(source));
}

/** Two line breaks end a record. Writers vary, so only the last record's are counted. False at the end. */
async function skipSeparator(source: Source): Promise<boolean> {
  let lineBreaks = 0;
  while (await source.fill(1)) {
    const { window } = source;
    let at = 0;
    for (; at < window.length && FILLER.includes(window[at]); at++) lineBreaks += Number(window[at] === LINE_FEED);
    source.consume(at);
    if (at < window.length) return true;
  }
  if (lineBreaks >= 2) return false;
  throw new ArchiveError("truncated", "the input is truncated: the last WARC record lacks its end", {
    offset: source.position,
  });
}

function itemOf({ fields, size }: Header, source: Source, context: ReadContext): Item {
  // The grammar of WARC 1.0 put the URI in angle brackets by mistake, and wget follows it.
  const uri = fields.get("warc-target-uri")?.replace(/^<(.*)>$/s, "$1");
  if (!uri) throw new ArchiveError("corrupt", "a WARC record has no WARC-Target-URI", { offset: source.position });
  const path = pathOf(uri, fields.has(ESCAPED_FIELD.toLowerCase()));
  const mtime = timeOf(fields.get("last-modified")) ?? timeOf(fields.get("warc-date"));
  const entry: Entry = { path, type: "file", size, mtime };
  if (!/^file:/i.test(uri)) entry.extra = new Map([["WARC-Target-URI", uri]]);
  if (fields.has("warc-segment-number")) {
    return { entry, error: new ArchiveError("unsupported", "records that are split into segments are not supported") };
  }
  const reason = fields.get("warc-truncated");
  if (reason !== undefined) context.warn("partial-capture", `the crawler kept only a part of it (${reason})`, path);

  const read = source.content(size);
  const stated = fields.get("warc-block-digest");
  const digest = stated === undefined ? undefined : parseDigest(stated);
  if (stated && !digest) context.warnOnce("digest-unknown", `cannot verify digests such as "${stated}"`, path);
  return { entry, content: digest ? () => verified(read(), digest) : read };
}

/** WARC 1.1 lets a date stop at any unit. */
function timeOf(text = ""): Timestamp | undefined {
  const time = parseTime(text) ?? new Date(/^\d{4}(-\d\d){0,2}(T\d\d:\d\dZ)?$/.test(text) ? text : Number.NaN);
  return Number.isNaN(time.getTime()) ? undefined : time;
}
