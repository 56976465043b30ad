import { ArchiveError, type ReadOptions } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";
import { connect } from "#platform/connect";
import { resolveLocation, takeCredentials, withoutSecrets } from "./address.ts";
import { Exchange } from "./exchange.ts";
import { OK, PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE, refusal, retryAfter } from "./replies.ts";
import type { RequestSettings, Transport } from "./transport.ts";

const MOST_REDIRECTS = 10;
const REDIRECTS = [300, 301, 302, 303, 307, 308];
const PASSING_FAILURES = [408, 429, 500, 502, 503, 504];
const MOST_RETRIES = 5;
const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 120_000;

type Fields = Record<string, string>;

/** What is asked of the file: the bytes from `start` up to `end`, or by default all of it. */
export interface Query {
  start?: number;
  end?: number;
  method?: RequestSettings["method"];
}

/** Requests for one file: it follows redirects, keeps headers to their origin, and waits for a busy server. */
export class Client {
  /** Safe to show. */
  readonly address: string;

  readonly #url: URL;
  readonly #transport: Transport;
  readonly #headersByOrigin = new Map<string, Fields>();
  readonly #open = new Set<Exchange>();
  /** Where the redirects last led. */
  #shortcut?: URL;
  #wake?: () => void;
  #closed = false;

  constructor(url: URL, { headers, fetch }: ReadOptions) {
    this.#url = url;
    this.#transport = fetch ? { fetch: (address, settings) => fetch(address, settings) } : connect();
    this.#headersByOrigin.set(url.origin, fieldsOf(headers));
    this.#noteCredentials(url);
    this.address = withoutSecrets(url);
  }

  /** The status of the result is 200, 206, or 416 if a range was asked for. */
  async ask(query: Query): Promise<Exchange> {
    for (let retries = 0; ; retries++) {
      const exchange = await this.#askOnce(query);
      if (isAnswer(exchange, query)) return exchange;
      exchange.close();
      const { reply } = exchange;
      if (!PASSING_FAILURES.includes(reply.status) || retries === MOST_RETRIES) throw refusal(this.address, reply);
      const wait = Math.max(retryAfter(reply), FIRST_WAIT_MS * 2 ** retries);
      if (wait > LONGEST_WAIT_MS)
        throw refusal(this.address, reply, `Try again in ${Math.ceil(wait / 60_000)} minutes.`);
      await this.wait(wait);
    }
  }

  /** Ends early, with an error, if the client is closed. */
  async wait(milliseconds: number): Promise<void> {
    this.#checkOpen();
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#wake = () => resolve(clearTimeout(timer));
    });
    this.#checkOpen();
  }

  /** Wraps a failure of the network. `action` completes "cannot ...". */
  failure(action: string, error: unknown): ArchiveError {
    if (error instanceof ArchiveError) return error;
    const reason = reasonOf(error);
    // Another `fetch` may quote the URL, and a cause is printed with its error.
    const text = reason instanceof Error ? reason.message : String(reason);
    const safe = text.replace(/\bhttps?:\/\/\S+/g, withoutSecrets);
    return ioError(action, safe === text ? reason : new Error(safe));
  }

  close(): void {
    this.#closed = true;
    this.#wake?.();
    for (const exchange of this.#open) exchange.close();
    this.#transport.close?.();
  }

  async #askOnce(query: Query): Promise<Exchange> {
    const shortcut = this.#shortcut;
    this.#shortcut = undefined;
    if (shortcut) {
      // A signed link expires, and the original URL then gives a new one. A browser may hide the refusal as a failure.
      const exchange = await this.#follow(shortcut, query).catch(() => undefined);
      if (exchange && (isAnswer(exchange, query) || PASSING_FAILURES.includes(exchange.reply.status))) return exchange;
      exchange?.close();
    }
    return this.#follow(this.#url, query);
  }

  async #follow(first: URL, query: Query): Promise<Exchange> {
    let url = first;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      let exchange = await this.#send(url, query, "manual");
      if (exchange.reply.type === "opaqueredirect") {
        exchange.close();
        exchange = await this.#send(url, query, "follow");
      }
      const { status, headers, redirected, url: reached } = exchange.reply;
      const location = REDIRECTS.includes(status) && headers.get("location");
      if (location) {
        exchange.close();
        url = this.#checkRedirect(url, resolveLocation(location, url));
        continue;
      }
      if (redirected && reached) {
        url = this.#checkRedirect(url, new URL(reached));
        // The browser was sent on without the headers, and has come to an origin that may have them.
        if (Object.keys(this.#headersByOrigin.get(url.origin) ?? {}).some((name) => name !== "authorization")) {
          exchange.close();
          continue;
        }
      }
      this.#shortcut = url === this.#url ? undefined : url;
      return exchange;
    }
    throw new ArchiveError("io", `${this.address} redirects more than ${MOST_REDIRECTS} times`);
  }

  #checkRedirect(from: URL, to: URL | undefined): URL {
    if (!to) throw new ArchiveError("io", `${this.address} redirects to a malformed address`);
    if (to.protocol !== "https:" && to.protocol !== from.protocol) {
      throw new ArchiveError("io", `refused a redirect from ${this.address} to a ${to.protocol} address`);
    }
    this.#noteCredentials(to);
    return to;
  }

  #noteCredentials(url: URL): void {
    const authorization = takeCredentials(url);
    if (authorization)
      this.#headersByOrigin.set(url.origin, { authorization, ...this.#headersByOrigin.get(url.origin) });
  }

  #send(url: URL, { start, end, method = "GET" }: Query, redirect: RequestSettings["redirect"]): Promise<Exchange> {
    this.#checkOpen();
    const { authorization, range: _, ...others } = this.#headersByOrigin.get(url.origin) ?? {};
    // A browser does not tell where a redirect leads, and takes every header along but Authorization.
    const headers: Fields = { ...(redirect === "manual" && others), "accept-encoding": "identity" };
    if (authorization) headers.authorization = authorization;
    if (start !== undefined) headers.range = `bytes=${start}-${end === undefined ? "" : end - 1}`;
    return new Exchange(this.#open).send(this.#transport, url, { method, headers, redirect });
  }

  #checkOpen(): void {
    if (this.#closed) throw new ArchiveError("state", "the archive is closed");
  }
}

function isAnswer({ reply: { status } }: Exchange, { start }: Query): boolean {
  return status === OK || status === PARTIAL_CONTENT || (status === RANGE_NOT_SATISFIABLE && start !== undefined);
}

function fieldsOf(headers: ReadOptions["headers"]): Fields {
  try {
    return headers ? Object.fromEntries(new Headers(headers)) : {};
  } catch {
    // The cause is left out, as it quotes the value.
    throw new ArchiveError("usage", "a header's name or value has a character that HTTP does not allow");
  }
}

/** `fetch` says only "fetch failed", and a host with several addresses fails with no message at all. */
function reasonOf(error: unknown): unknown {
  if (error instanceof AggregateError) return reasonOf(error.errors[0] ?? error.message);
  return error instanceof TypeError && error.cause ? reasonOf(error.cause) : error;
}
