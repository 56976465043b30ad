// What a reply's status and headers say.
import { ArchiveError } from "@raft-archive/core";
import type { Reply } from "./transport/transport.ts";

export const OK = 200;
export const PARTIAL_CONTENT = 206;
export const RANGE_NOT_SATISFIABLE = 416;
const PASSING_FAILURES = [408, 429, 500, 502, 503, 504];

/** The part of the file that a body holds, from `start` up to `end`. What is not stated is undefined. */
export interface Part {
  start: number;
  end?: number;
  /** The size of the whole file. */
  size?: number;
}

export function encodingOf({ headers }: Reply): string {
  return headers.get("content-encoding")?.toLowerCase() || "identity";
}

/** The encodings that are still on the body, outermost first. A lone gzip or zstd is left to detection, as a filter. */
export function encodingsToUndo(reply: Reply): string[] {
  const encodings = reply.raw ? encodingOf(reply).split(/\s*,\s*/) : [];
  const first = encodings.findIndex((name) => name === "br" || name === "deflate");
  return first < 0
    ? []
    : encodings
        .slice(first)
        .filter((name) => /^(br|deflate|(x-)?gzip)$/.test(name))
        .reverse();
}

export function isPage({ headers }: Reply): boolean {
  return /^text\/html\b/i.test(headers.get("content-type") ?? "");
}

/** Whether the same request may succeed later. */
export function mayPass({ status }: Reply): boolean {
  return PASSING_FAILURES.includes(status);
}

/** If so, lengths and ranges count other bytes than those of the body. */
export function wasDecoded(reply: Reply): boolean {
  return !reply.raw && /\b(gzip|deflate|br|zstd)\b/.test(encodingOf(reply));
}

/** A browser shows only a few headers of another origin's reply, unless the server exposes more. */
export function hidesHeaders(reply: Reply): boolean {
  return reply.type === "cors";
}

export function contentLength({ headers }: Reply): number | undefined {
  const length = headers.get("content-length") ?? "";
  return /^\d+$/.test(length) ? Number(length) : undefined;
}

export function isPartial(reply: Reply): boolean {
  return reply.status === PARTIAL_CONTENT || (reply.status === OK && contentRange(reply) !== undefined);
}

function contentRange({ headers }: Reply): Part | undefined {
  const fields = /^bytes[ =]\s*(\d+)-(\d+)\s*\/\s*(\d+|\*)$/i.exec(headers.get("content-range") ?? "");
  if (!fields) return undefined;
  const size = fields[3] === "*" ? undefined : Number(fields[3]);
  return { start: Number(fields[1]), end: Math.min(Number(fields[2]) + 1, size ?? Infinity), size };
}

/** The part that a successful reply to a request from `asked` holds, or undefined if that cannot be told. */
export function partOf(reply: Reply, asked: number): Part | undefined {
  const length = contentLength(reply);
  if (!isPartial(reply)) {
    // Content-Encoding is among the hidden headers.
    const size = wasDecoded(reply) || hidesHeaders(reply) ? undefined : length;
    return { start: 0, end: size, size };
  }
  if (wasDecoded(reply)) return undefined;
  if (hidesHeaders(reply) && reply.headers.get("content-range") === null) {
    return length === undefined ? undefined : { start: asked, end: asked + length };
  }
  const range = contentRange(reply);
  const stated = range?.end === undefined ? 0 : range.end - range.start;
  return stated > 0 && stated >= (length ?? 0) ? range : undefined;
}

/** The size that a 416 reply states. */
export function sizeInRefusal({ headers }: Reply): number | undefined {
  const size = /^bytes \*\/(\d+)$/i.exec(headers.get("content-range") ?? "")?.[1];
  return size === undefined ? undefined : Number(size);
}

/** The wait that a reply asks for, in milliseconds. */
export function retryAfter({ headers }: Reply): number {
  const after = headers.get("retry-after") ?? "";
  if (/^\d+$/.test(after)) return Number(after) * 1000;
  // A date is measured by the server's clock.
  return Date.parse(after) - (Date.parse(headers.get("date") ?? "") || Date.now()) || 0;
}

/** A reply whose status is a failure. */
export class Refusal extends ArchiveError {
  readonly status: number;
  readonly mayPass: boolean;

  constructor(address: string, reply: Reply, hint?: string) {
    super("io", `${address} answered ${reply.status} ${reply.statusText}`.trimEnd(), { hint });
    this.status = reply.status;
    this.mayPass = mayPass(reply);
  }
}
