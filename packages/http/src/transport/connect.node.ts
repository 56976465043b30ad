// `fetch` as far as it is used, on node:http. Node's own takes a cut gzip body, or a cut chunked one that says
// "Connection: close", for whole. It also refuses some ports, and keeps connections that its caller cannot end.
import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { dial } from "./dial.node.ts";
import { type Environment, hostOf, type ProxyServer, proxyFor } from "./proxies.ts";
import type { Reply, Transport } from "./transport.ts";
import { authorizationFor, tunnel } from "./tunnels.node.ts";

export function connect(environment: Environment = {}): Transport {
  const agents = new Map<string, http.Agent>();
  const closing = new AbortController();
  return {
    async fetch(address, { method, headers, signal }) {
      const url = new URL(address);
      const proxy = proxyFor(url, environment);
      const { Agent, request } = url.protocol === "https:" ? await import("node:https") : http;
      signal.throwIfAborted();
      const createConnection = (_: unknown, done: (error: unknown, socket?: net.Socket) => void): void =>
        void reach(url, proxy, closing.signal).then((socket) => done(null, socket), done);
      const agent = agents.get(url.origin) ?? Object.assign(new Agent({ keepAlive: true }), { createConnection });
      agents.set(url.origin, agent);
      const forwarding = proxy && forwards(proxy, url) ? proxy : undefined;
      const options = {
        agent,
        method,
        path: `${forwarding ? url.origin : ""}${url.pathname}${url.search}`,
        headers: { "user-agent": "raft-archive", ...(forwarding && authorizationFor(forwarding)), ...headers },
      };
      return new Promise((resolve, reject) => {
        const sent = request(url, options, (message) => resolve(replyOf(message.on("error", () => {}))));
        // Not the `signal` option, which would also end a connection that has gone on to serve another request.
        signal.addEventListener("abort", () => sent.destroy());
        sent.on("error", reject).end();
      });
    },
    close() {
      closing.abort();
      for (const agent of agents.values()) agent.destroy();
    },
  };
}

/** Many proxies open tunnels to port 443 only, so plain http is handed to them as a request. */
function forwards(proxy: ProxyServer, url: URL): boolean {
  return url.protocol === "http:" && proxy.kind.startsWith("http");
}

/** A connection on which a request for `url` can be sent. */
async function reach(url: URL, proxy: ProxyServer | undefined, signal: AbortSignal): Promise<net.Socket> {
  const isSecure = url.protocol === "https:";
  const server = { host: hostOf(url), port: Number(url.port || (isSecure ? 443 : 80)) };
  const { host, port } = proxy ?? server;
  let socket = await dial(host, port, signal).catch((error) => {
    if (proxy && !signal.aborted) error.message += " (the proxy)";
    throw error;
  });
  const giveUp = (): void => void socket.destroy(new Error("the request was cancelled"));
  signal.addEventListener("abort", giveUp);
  const secure = async (name: string): Promise<void> => {
    const tls = await import("node:tls");
    socket = tls.connect({ socket, host: name, servername: net.isIP(name) ? undefined : name.replace(/\.$/, "") });
    await once(
      socket.on("error", () => {}),
      "secureConnect",
    );
  };
  try {
    if (proxy?.kind === "https") await secure(proxy.host);
    if (proxy && !forwards(proxy, url)) await tunnel(socket, proxy, server.host, server.port);
    if (isSecure) await secure(server.host);
    return socket;
  } catch (error) {
    socket.destroy();
    throw error;
  } finally {
    signal.removeEventListener("abort", giveUp);
  }
}

function replyOf(message: http.IncomingMessage): Reply {
  const { statusCode = 0, statusMessage = "", headers } = message;
  const get = (name: string): string | null => headers[name]?.toString() ?? null;
  return { status: statusCode, statusText: statusMessage, headers: { get }, body: message, raw: true };
}
