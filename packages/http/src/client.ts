import { ArchiveError, type ReadOptions } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";
import { connect } from "#platform/transport/connect";
import { resolveLocation, takeCredentials, withoutSecrets } from "./address.ts";
import { Exchange } from "./exchange.ts";
import { mayPass, OK, PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE, Refusal, retryAfter } from "./replies.ts";
import type { RequestSettings, Transport } from "./transport/transport.ts";

const MOST_REDIRECTS = 10;
const REDIRECTS = [300, 301, 302, 303, 307, 308];
// An unknown host or a bad certificate stays so. The last three are the names that `fetch` has on Node.
const PASSING_ERRORS =
  /^(ECONN|ETIMEDOUT|EPIPE|EAI_AGAIN|E(HOST|NET)(UNREACH|DOWN)|UND_ERR_(SOCKET|CONNECT|HEADERS_T))/;
const MOST_RECONNECTS = 3;
const MOST_RETRIES = 5;
const FIRST_WAIT_MS = 100;
const LONGEST_WAIT_MS = 120_000;

type Fields = Record<string, string>;

/** What is asked of the file: the bytes from `start` up to `end`, or by default all of it. */
export interface Query {
  start?: number;
  end?: number;
  /** It is not worth a second try or a long wait. */
  isTrial?: boolean;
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
  readonly #sleepers = new Set<() => void>();
  #closed = false;

  constructor(url: URL, { headers, fetch, proxyEnv }: ReadOptions) {
    this.#url = url;
    this.#transport = fetch ? { fetch: (address, settings) => fetch(address, settings) } : connect(proxyEnv);
    this.#headersByOrigin.set(url.origin, fieldsOf(headers));
    this.#noteCredentials(url);
    this.address = withoutSecrets(url);
  }

  /** Asks for the whole file. Later requests are tried again by the download that they belong to. */
  async askFirst(): Promise<Exchange> {
    for (let reconnects = 0; ; reconnects++) {
      try {
        return await this.ask({});
      } catch (error) {
        const code = (reasonOf(error) as { code?: unknown } | undefined)?.code;
        if (reconnects === MOST_RECONNECTS || !PASSING_ERRORS.test(String(code))) throw error;
      }
      await this.wait(FIRST_WAIT_MS * 3 ** reconnects);
    }
  }

  /** The status of the result is 200, 206, or 416 if a range was asked for. */
  async ask(query: Query): Promise<Exchange> {
    for (let retries = 0; ; retries++) {
      const exchange = await this.#askOnce(query);
      if (isAnswer(exchange, query)) return exchange;
      exchange.close();
      const { reply } = exchange;
      if (!mayPass(reply) || query.isTrial || retries === MOST_RETRIES) throw new Refusal(this.address, reply);
      const wait = Math.max(retryAfter(reply), FIRST_WAIT_MS * 2 ** retries);
      if (wait > LONGEST_WAIT_MS)
        throw new Refusal(this.address, reply, `Try again in ${Math.ceil(wait / 60_000)} minutes.`);
      await this.wait(wait);
    }
  }

  /** Ends early, with an error, if the client is closed. */
  async wait(milliseconds: number): Promise<void> {
    this.#checkOpen();
    await new Promise<void>((resolve) => {
      const wake = (): void => {
        clearTimeout(timer);
        this.#sleepers.delete(wake);
        resolve();
      };
      const timer = setTimeout(wake, milliseconds);
      this.#sleepers.add(wake);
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
    for (const wake of this.#sleepers) wake();
    for (const exchange of this.#open) exchange.close();
    this.#transport.close?.();
  }

  async #askOnce(query: Query): Promise<Exchange> {
    const shortcut = this.#shortcut;
    this.#shortcut = undefined;
    if (shortcut) {
      // A signed link expires, and the original URL then gives a new one. A browser may hide the refusal as a failure.
      const exchange = await this.#follow(shortcut, query).catch(() => undefined);
      if (exchange && (isAnswer(exchange, query) || mayPass(exchange.reply))) return exchange;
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

  #send(url: URL, { start, end, isTrial }: Query, redirect: RequestSettings["redirect"]): Promise<Exchange> {
    this.#checkOpen();
    const { authorization, range: _, ...others } = this.#headersByOrigin.get(url.origin) ?? {};
    // A browser does not tell where a redirect leads, and takes every header along but Authorization.
    const headers: Fields = { ...(redirect === "manual" && others), "accept-encoding": "identity" };
    if (authorization) headers.authorization = authorization;
    if (start !== undefined) headers.range = `bytes=${start}-${end === undefined ? "" : end - 1}`;
    return new Exchange(this.#open).send(this.#transport, url, { method: "GET", headers, redirect }, isTrial);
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
