import { ArchiveError, type ReadOptions } from "@raft-archive/core";
import { collect, type OpenInput, type Operation, openStream, readStream } from "@raft-archive/core/internal";
import { nameOf, withoutSecrets } from "./address.ts";
import { Client } from "./client.ts";
import { Download } from "./download.ts";
import { randomAccess } from "./random-access.ts";
import { contentLength, hidesHeaders, isPartial, OK, partOf, refusal } from "./replies.ts";
import type { Reply } from "./transport.ts";

const FIRST_RANGE_SIZE = 16 * 1024;

/** Reads by ranges where the server has them, and as one stream where it does not. */
export async function openUrl(address: string | URL, operation: Operation, options: ReadOptions): Promise<OpenInput> {
  const url = parse(address);
  const client = new Client(url, options);
  operation.defer(() => client.close());
  try {
    return { name: nameOf(url), ...(await operation.interruptible(open(client, operation))) };
  } catch (error) {
    if (operation.isAbort(error)) throw error;
    const failure = client.failure(`fetch ${client.address}`, error);
    if (isUnexplained(error) && globalThis.origin && globalThis.origin !== url.origin) {
      failure.hint = "The server may be out of reach, or may not allow this origin by CORS.";
    }
    throw failure;
  }
}

/** Reads a reply that the caller fetched. Its request is not known, so it cannot be resumed. */
export function openResponse(response: Response, operation: Operation): OpenInput {
  const what = withoutSecrets(response.url) || "the server";
  if (response.bodyUsed || response.body?.locked) throw new ArchiveError("usage", "the Response was already read");
  const stream = openStream(response.body ?? []);
  operation.defer(() => stream.close());
  if (/^opaque/.test(response.type)) throw new ArchiveError("usage", "an opaque Response cannot be read");
  if (!response.ok) throw refusal(what, response);
  const part = partOf(response, 0);
  if (!part || part.start > 0 || (isPartial(response) && part.end !== part.size)) {
    throw new ArchiveError("usage", "the Response holds only a part of the file", { hint: "Pass the URL instead." });
  }
  const name = URL.canParse(response.url) ? nameOf(new URL(response.url)) : undefined;
  const data = readStream(stream, operation, { what: response.url ? what : "the Response", text: false });
  return { name, mtime: mtimeOf(response), size: part.size, data };
}

function parse(address: string | URL): URL {
  // On a page, an address may be relative.
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  const url = URL.canParse(address, base) ? new URL(address, base) : undefined;
  if (url && ["http:", "https:", "blob:"].includes(url.protocol)) return url;
  if (/^https?:/i.test(String(address))) throw new ArchiveError("usage", "the web address is malformed");
  throw new ArchiveError("usage", "an address must be an http or https URL; paths can be read only on Node");
}

async function open(client: Client, operation: Operation): Promise<OpenInput> {
  // A browser fails a range that comes with a Content-Encoding, or that CORS does not allow.
  let exchange = await client
    .ask({ start: 0, end: FIRST_RANGE_SIZE })
    .catch((error) => (isUnexplained(error) ? client.ask({}) : Promise.reject(error)));
  const size = isPartial(exchange.reply) ? await sizeForRanges(client, exchange.reply) : undefined;
  if (size !== undefined) {
    const download = new Download(client, exchange.reply, size);
    const head = await collect(download.range(0, Math.min(FIRST_RANGE_SIZE, size), exchange));
    return { mtime: mtimeOf(exchange.reply), data: randomAccess(download, size, head, operation) };
  }
  if (exchange.reply.status !== OK || isPartial(exchange.reply)) {
    exchange.close();
    exchange = await client.ask({});
  }
  const { reply } = exchange;
  const length = partOf(reply, 0)?.size;
  const stream = openStream(new Download(client, reply, length).range(0, undefined, exchange));
  const data = readStream(stream, operation, { what: client.address, text: false });
  return { mtime: mtimeOf(reply), size: length, data };
}

/** A browser gives the same bare error for every failure of a request. */
function isUnexplained(error: unknown): boolean {
  return error instanceof TypeError && !error.cause;
}

/** The size of the file whose first part `reply` holds, or undefined if its ranges cannot be used. */
async function sizeForRanges(client: Client, reply: Reply): Promise<number | undefined> {
  const stated = partOf(reply, 0)?.size;
  if (!hidesHeaders(reply)) return stated;
  try {
    const size = stated ?? (await askSize(client));
    if (!size) return undefined;
    // The size may be that of a hidden encoding. It is right if a range across the end brings exactly one byte.
    const probe = await client.ask({ start: size - 1, end: size + 1 });
    if (isPartial(probe.reply) && (await collect(probe.chunks())).length === 1) return size;
    probe.close();
  } catch {
    // A link may be signed for GET alone. One stream needs neither request.
  }
  return undefined;
}

async function askSize(client: Client): Promise<number | undefined> {
  const exchange = await client.ask({ method: "HEAD" });
  exchange.close();
  return contentLength(exchange.reply);
}

function mtimeOf({ headers }: Reply): Date | undefined {
  const time = Date.parse(headers.get("last-modified") ?? "");
  return time ? new Date(time) : undefined;
}
