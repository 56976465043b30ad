import http from "node:http";
import { ArchiveError } from "@raft-archive/core";

const MOST_REDIRECTS = 10;
const IDLE_TIMEOUT_MS = 30_000;

/** GET requests for one file, over connections that `close` ends. */
export class Client {
  #url: URL;
  readonly #agents = new Map<string, http.Agent>();
  #closed = false;

  constructor(url: URL) {
    this.#url = url;
  }

  /** Safe to show: without credentials, or a query that may hold a token. */
  get address(): string {
    return this.#url.origin + this.#url.pathname;
  }

  async get(headers: Record<string, string>): Promise<http.IncomingMessage> {
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const response = await this.#send(headers);
      const {
        statusCode = 0,
        headers: { location },
      } = response;
      if (statusCode < 300 || statusCode >= 400 || !location) return response;
      response.destroy();
      const next = new URL(location, this.#url);
      if (next.protocol !== "https:" && next.protocol !== this.#url.protocol) {
        throw new ArchiveError("io", `refused a redirect from ${this.address} to a ${next.protocol} address`);
      }
      this.#url = next;
    }
    throw new ArchiveError("io", `${this.address} redirects more than ${MOST_REDIRECTS} times`);
  }

  close(): void {
    this.#closed = true;
    for (const agent of this.#agents.values()) agent.destroy();
  }

  async #send(headers: Record<string, string>): Promise<http.IncomingMessage> {
    const { protocol } = this.#url;
    const { Agent, get } = protocol === "https:" ? await import("node:https") : http;
    if (this.#closed) throw new ArchiveError("state", "the archive is closed");
    const agent = this.#agents.get(protocol) ?? new Agent({ keepAlive: true });
    this.#agents.set(protocol, agent);
    return new Promise((resolve, reject) => {
      const options = {
        agent,
        timeout: IDLE_TIMEOUT_MS,
        headers: { "user-agent": "raft-archive", "accept-encoding": "identity", ...headers },
      };
      const request = get(this.#url, options, (response) => resolve(response.on("error", () => {})));
      request.on("error", reject);
      request.on("timeout", () => request.destroy(new Error(`no answer for ${IDLE_TIMEOUT_MS / 1000} seconds`)));
    });
  }
}
