// `fetch` as far as it is used, on node:http. Node's own takes a cut gzip body, or a cut chunked one that says
// "Connection: close", for whole. It also refuses some ports, and keeps connections that its caller cannot end.
import http from "node:http";
import type { Reply, Transport } from "./transport.ts";

export function connect(): Transport {
  const agents: Record<string, http.Agent> = {};
  return {
    async fetch(url, { method, headers, signal }) {
      const scheme = url.slice(0, url.indexOf(":"));
      const { Agent, request } = scheme === "https" ? await import("node:https") : http;
      signal.throwIfAborted();
      agents[scheme] ??= new Agent({ keepAlive: true });
      const options = { agent: agents[scheme], method, headers: { "user-agent": "raft-archive", ...headers } };
      return new Promise((resolve, reject) => {
        const sent = request(url, options, (message) => resolve(replyOf(message.on("error", () => {}))));
        // Not the `signal` option, which would also end a connection that has gone on to serve another request.
        signal.addEventListener("abort", () => sent.destroy());
        sent.on("error", reject).end();
      });
    },
    close() {
      for (const agent of Object.values(agents)) agent.destroy();
    },
  };
}

function replyOf(message: http.IncomingMessage): Reply {
  const { statusCode = 0, statusMessage = "", headers } = message;
  const get = (name: string): string | null => headers[name]?.toString() ?? null;
  return { status: statusCode, statusText: statusMessage, headers: { get }, body: message, raw: true };
}
