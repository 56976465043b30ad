// What tells one version of a remote file from another.
import { encodingOf } from "./replies.ts";
import type { Reply } from "./transport/transport.ts";

// A file may change twice within the second that its date names. RFC 9110, 8.8.2.2.
const SETTLED_MS = 1000;
// Where the server's clock is hidden ours stands in, and the two may differ.
const SETTLED_BY_OUR_CLOCK_MS = 60_000;

export interface Version {
  size?: number;
  etag?: string;
  modified?: string;
  encoding?: string;
  /** The field that is sure to change with the content. Without one, two replies cannot be put together. */
  proof?: "etag" | "modified" | "size";
}

export function versionOf(reply: Reply, size: number | undefined): Version {
  const etag = reply.headers.get("etag") || undefined;
  const modified = reply.headers.get("last-modified") || undefined;
  const isStrong = etag !== undefined && !etag.startsWith("W/");
  // A blob never changes.
  const isFixed = reply.url?.startsWith("blob:");
  return {
    size,
    // Proxies weaken a tag, and the file is still the same.
    etag: etag?.replace(/^W\//, ""),
    modified,
    encoding: reply.raw ? encodingOf(reply) : undefined,
    proof: isStrong ? "etag" : isFixed ? "size" : hasSettled(modified, reply) ? "modified" : undefined,
  };
}

function hasSettled(modified: string | undefined, { headers }: Reply): boolean {
  const now = Date.parse(headers.get("date") ?? "") || Date.now() - SETTLED_BY_OUR_CLOCK_MS;
  return now - Date.parse(modified ?? "") >= SETTLED_MS;
}

/** Whether a later reply is of the `known` version. Undefined if it does not say. */
export function isSame(known: Version, later: Version): boolean | undefined {
  const agree = (key: keyof Version): boolean | undefined =>
    known[key] === undefined || later[key] === undefined ? undefined : known[key] === later[key];
  if (agree("size") === false || agree("encoding") === false || agree("etag") === false) return false;
  // Mirrors of one file give it different dates, so a tag has the last word.
  return known.proof && agree(known.proof);
}
