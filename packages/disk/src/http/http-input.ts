import type { IncomingMessage } from "node:http";
import { ArchiveError, type RandomAccess, Source } from "@raft-archive/core";
import { collect, ioError, type OpenInput, type Operation, openStream, readStream } from "@raft-archive/core/internal";
import { Client } from "./http-request.ts";

const FIRST_RANGE_SIZE = 16 * 1024;
// Once reading has proved sequential, one request serves many reads.
const SEQUENTIAL_READ_SIZE = 1024 * 1024;
const SEQUENTIAL_RANGE_SIZE = 32 * 1024 * 1024;
const MOST_RESUMES = 5;
// A connection that brought this much before it dropped starts the count again, so long downloads can finish.
const WORTHWHILE_PROGRESS = 1024 * 1024;
const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;

/** What tells one version of a file from another. */
interface Version {
  size?: number;
  etag?: string;
  modified?: string;
}

function describe({ statusCode, headers }: IncomingMessage): Version & { start: number } {
  const range = statusCode === PARTIAL_CONTENT ? /^bytes (\d+)-\d+\/(\d+)/.exec(headers["content-range"] ?? "") : null;
  const size = statusCode === PARTIAL_CONTENT ? range?.[2] : headers["content-length"];
  return {
    start: Number(range?.[1] ?? 0),
    size: size ? +size : undefined,
    etag: headers.etag,
    modified: headers["last-modified"],
  };
}

function checkStatus(client: Client, response: IncomingMessage): void {
  if (response.statusCode === 200 || response.statusCode === PARTIAL_CONTENT) return;
  response.destroy();
  throw new ArchiveError("io", `${client.address} answered ${response.statusCode} ${response.statusMessage}`);
}

/** One version of a remote file, with a bounded number of second tries. */
class Download {
  readonly #client: Client;
  readonly #version: Version;
  readonly #operation: Operation;
  #resumes = 0;

  constructor(client: Client, version: Version, operation: Operation) {
    this.#client = client;
    this.#version = version;
    this.#operation = operation;
  }

  /** The bytes from `start` up to `end`, or to the file's end. `first` is an answer that has already begun. */
  async *range(start: number, end: number | undefined, first?: IncomingMessage): AsyncGenerator<Uint8Array> {
    let position = start;
    for (let begun = first; ; begun = undefined) {
      const from = position;
      try {
        const response = begun ?? (await this.#request(position, end));
        // A server without ranges starts again from the top.
        let at = describe(response).start;
        if (at > position) throw new ArchiveError("io", `${this.#client.address} sent the wrong range`);
        for await (const chunk of response as AsyncIterable<Buffer>) {
          const wanted = chunk.subarray(
            Math.max(position - at, 0),
            end === undefined ? undefined : Math.max(end - at, 0),
          );
          at += chunk.length;
          position += wanted.length;
          if (wanted.length > 0) yield wanted;
          if (end !== undefined && at > end) return;
        }
        if (end === undefined || position >= end) return;
        // Some servers cap the length of a range.
        if (position > from) continue;
        throw new Error("the answer was empty");
      } catch (error) {
        if (position - from >= WORTHWHILE_PROGRESS) this.#resumes = 0;
        await this.#beforeResuming(error);
      }
    }
  }

  async #request(start: number, end: number | undefined): Promise<IncomingMessage> {
    const response = await this.#client.get({ range: `bytes=${start}-${end === undefined ? "" : end - 1}` });
    if (response.statusCode !== RANGE_NOT_SATISFIABLE) checkStatus(this.#client, response);
    const now = describe(response);
    const differs = (key: keyof Version): boolean =>
      (now[key] ?? this.#version[key]) !== (this.#version[key] ?? now[key]);
    if (response.statusCode === RANGE_NOT_SATISFIABLE || differs("size") || differs("etag") || differs("modified")) {
      response.destroy();
      throw new ArchiveError("io", `${this.#client.address} changed while it was being read`, { hint: "Try again." });
    }
    return response;
  }

  async #beforeResuming(error: unknown): Promise<void> {
    if (error instanceof ArchiveError) throw error;
    const { size, etag, modified } = this.#version;
    // With nothing to tell that the file is the same, a second answer could splice two versions.
    if (++this.#resumes > MOST_RESUMES || (size ?? etag ?? modified) === undefined) {
      throw ioError(`read ${this.#client.address}, the connection was lost`, error);
    }
    await new Promise((resolve) => setTimeout(resolve, 25 * 2 ** this.#resumes));
    await this.#operation.pace();
  }
}

function rangeAccess(download: Download, size: number, head: Uint8Array, operation: Operation): RandomAccess {
  let open: { source: Source; start: number; end: number } | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  async function read(position: number, length: number): Promise<Uint8Array> {
    const continues = open !== undefined && open.start + open.source.position === position;
    if (!open || !continues || position + length > open.end) {
      await open?.source.close();
      const span = continues && length >= SEQUENTIAL_READ_SIZE ? Math.max(length, SEQUENTIAL_RANGE_SIZE) : length;
      const end = Math.min(position + span, size);
      open = { source: new Source(download.range(position, end)), start: position, end };
    }
    const bytes = await open.source.read(length);
    // Reading to the end of an answer frees its connection for the next.
    if (position + length === open.end) await open.source.fill(1);
    return bytes;
  }

  return {
    size,
    readAt(position, length) {
      if (position + length <= head.length) return head.subarray(position, position + length);
      const result = queue.then(() => read(position, length));
      queue = result.catch(() => {});
      return operation.interruptible(result);
    },
  };
}

/** Reads by ranges where the server has them, and as one stream where it does not. */
export async function openHttpInput(address: string, operation: Operation): Promise<OpenInput> {
  if (!URL.canParse(address)) throw new ArchiveError("usage", "the web address is malformed");
  const url = new URL(address);
  const client = new Client(url);
  operation.defer(() => client.close());
  const start = async (headers: Record<string, string>): Promise<IncomingMessage> => {
    try {
      return await operation.interruptible(client.get(headers));
    } catch (error) {
      throw operation.isAbort(error) ? error : ioError(`fetch ${client.address}`, error);
    }
  };
  let response = await start({ range: `bytes=0-${FIRST_RANGE_SIZE - 1}` });
  const isPartial = response.statusCode === PARTIAL_CONTENT;
  if (response.statusCode === RANGE_NOT_SATISFIABLE || (isPartial && describe(response).size === undefined)) {
    response.destroy();
    response = await start({});
  }
  checkStatus(client, response);
  const version = describe(response);
  const download = new Download(client, version, operation);
  const { size, modified = "" } = version;
  const about = { name: nameOf(url), mtime: Date.parse(modified) ? new Date(modified) : undefined };
  if (response.statusCode !== PARTIAL_CONTENT || size === undefined) {
    const stream = openStream(download.range(0, size, response));
    return { ...about, size, data: readStream(stream, operation, { what: client.address, text: false }) };
  }
  const head = await operation.interruptible(collect(download.range(0, Math.min(FIRST_RANGE_SIZE, size), response)));
  return { ...about, data: rangeAccess(download, size, head, operation) };
}

function nameOf(url: URL): string {
  const last = url.pathname.slice(url.pathname.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(last).replaceAll("/", "_");
  } catch {
    return last;
  }
}
