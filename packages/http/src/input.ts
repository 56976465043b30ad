import { ArchiveError, type ReadOptions } from "@raft-archive/core";
import {
  collect,
  type OpenInput,
  type Operation,
  openStream,
  readStream,
  type Seekable,
  watch,
} from "@raft-archive/core/internal";
import { withoutEncodings } from "#platform/encodings";
import { besideOf, nameOf, withoutSecrets } from "./address.ts";
import { Client } from "./client.ts";
import { Download } from "./download.ts";
import type { Exchange } from "./exchange.ts";
import { isWorthCopying, RemoteFile } from "./remote-file.ts";
import { contentLength, encodingsToUndo, hidesHeaders, isPage, isPartial, partOf, Refusal } from "./replies.ts";
import type { Reply } from "./transport/transport.ts";
import { versionOf } from "./version.ts";

// A bucket that may not be listed answers 403 for a file that it does not have.
const MISSING = [403, 404, 410];

/** Asks for the whole file, so that one request may be all. It can seek if the version can be held. */
export async function openUrl(address: string | URL, operation: Operation, options: ReadOptions): Promise<OpenInput> {
  const url = parse(address);
  const volumes = new Map<string, Promise<Seekable | undefined>>();
  // The client takes the credentials out of its URL.
  const { client, first } = await begin(new URL(url), operation, options);
  const openSibling = (name: string): Promise<Seekable | undefined> => {
    const volume = volumes.get(name) ?? openVolume(besideOf(url, name), first.reply, operation, options);
    volumes.set(name, volume);
    return volume;
  };
  const body = await operation.interruptible(bodyOf(client, first, operation, options.readsAll ?? false));
  return { name: nameOf(url), mtime: mtimeOf(first.reply), isRemote: true, openSibling, ...body };
}

/** Reads a reply that the caller fetched. Its request is not known, so it cannot be resumed. */
export function openResponse(response: Response, operation: Operation): OpenInput {
  const what = withoutSecrets(response.url) || "the server";
  if (response.bodyUsed || response.body?.locked) throw new ArchiveError("usage", "the Response was already read");
  const stream = openStream(response.body ?? []);
  operation.defer(() => stream.close());
  if (/^opaque/.test(response.type)) throw new ArchiveError("usage", "an opaque Response cannot be read");
  if (!response.ok) throw new Refusal(what, response);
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

async function begin(
  url: URL,
  operation: Operation,
  options: ReadOptions,
): Promise<{ client: Client; first: Exchange }> {
  const client = new Client(url, options);
  operation.defer(() => client.close());
  try {
    return { client, first: await operation.interruptible(client.askFirst()) };
  } catch (error) {
    if (operation.isAbort(error)) throw error;
    const failure = client.failure(`fetch ${client.address}`, error);
    // A browser gives the same bare error for every failure of a request.
    if (error instanceof TypeError && !error.cause && globalThis.origin && globalThis.origin !== url.origin) {
      failure.hint = "The server may be out of reach, or may not allow this origin by CORS.";
    }
    throw failure;
  }
}

async function bodyOf(client: Client, first: Exchange, operation: Operation, readsAll: boolean): Promise<OpenInput> {
  const { reply } = first;
  const encodings = encodingsToUndo(reply);
  const isHeld = encodings.length === 0 && versionOf(reply, undefined).proof !== undefined;
  let size = partOf(reply, 0)?.size;
  if (isHeld && hidesHeaders(reply)) {
    const stated = contentLength(reply);
    const mayStream = readsAll && isWorthCopying(stated ?? 0, operation);
    if (stated && !mayStream && (await endsAt(client, stated))) size = stated;
  }
  const download = new Download(client, reply, size);
  if (isHeld && size) {
    const data = new RemoteFile(download, first, size, operation, readsAll);
    return { data, expectSeeks: () => data.expectSeeks() };
  }
  let received = 0;
  const sent = watch(download.bytes({ start: 0, begun: first }), { see: (chunk) => (received += chunk.length) });
  const stream = openStream(withoutEncodings(sent, encodings, client.address));
  return { size, received: () => received, data: readStream(stream, operation, { what: client.address, text: false }) };
}

/** A length may be that of a hidden encoding. It is the file's if a range across the end brings exactly one byte. */
async function endsAt(client: Client, size: number): Promise<boolean> {
  try {
    const probe = await client.ask({ start: size - 1, end: size + 1, isTrial: true });
    if (isPartial(probe.reply)) return (await collect(probe.chunks())).length === 1;
    probe.close();
  } catch {
    // A browser fails a range that comes with a Content-Encoding, or that CORS does not allow.
  }
  return false;
}

async function openVolume(
  url: URL | undefined,
  ofArchive: Reply,
  operation: Operation,
  options: ReadOptions,
): Promise<Seekable | undefined> {
  const begun = await (url && begin(url, operation, options))?.catch((error) => {
    if (!(error instanceof Refusal && MISSING.includes(error.status))) throw error;
  });
  if (!begun) return undefined;
  const { client, first } = begun;
  // Many sites answer every unknown path with a page.
  if (isPage(first.reply) && !isPage(ofArchive)) return void client.close();
  const { data } = await operation.interruptible(bodyOf(client, first, operation, false));
  // Volumes are opened all at once, and a server or a browser allows only a few connections.
  if (data instanceof RemoteFile) await data.dropFirstReply();
  return "readInto" in data ? data : operation.spoolInput(data);
}

function mtimeOf({ headers }: Reply): Date | undefined {
  const time = Date.parse(headers.get("last-modified") ?? "");
  return time ? new Date(time) : undefined;
}
