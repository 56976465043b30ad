import { ArchiveError, type ReadOptions } from "@raft-archive/core";
import type { Dispatcher } from "undici";

/** The `fetch` option that heeds http_proxy, https_proxy and no_proxy, or undefined if no proxy is set. */
export function proxyFetch(): ReadOptions["fetch"] {
  if (!variable("http_proxy") && !variable("https_proxy")) return undefined;
  let agent: Promise<Dispatcher> | undefined;
  return async (url, { method, headers, signal }) => {
    agent ??= loadAgent();
    const { origin, pathname, search } = new URL(url);
    // Not undici's `fetch`, which would decode the body and refuse some ports.
    const reply = await (await agent).request({
      origin,
      path: pathname + search,
      method: method as Dispatcher.HttpMethod,
      headers: { "user-agent": "raft-archive", ...(headers as Record<string, string>) },
      signal,
    });
    return responseOf(reply);
  };
}

function variable(name: string): string | undefined {
  return process.env[name] || process.env[name.toUpperCase()];
}

function proxyIn(name: string): string {
  const value = variable(name);
  if (!value) return "";
  const address = value.includes("://") ? value : `http://${value}`;
  if (/^https?:/i.test(address) && URL.canParse(address)) return address;
  throw new ArchiveError("usage", `the variable ${name} does not name an http or https proxy`);
}

async function loadAgent(): Promise<Dispatcher> {
  // Many proxies open tunnels to port 443 only, so plain http is forwarded instead.
  const options = { httpProxy: proxyIn("http_proxy"), httpsProxy: proxyIn("https_proxy"), proxyTunnel: false };
  const { EnvHttpProxyAgent } = await import("undici");
  // The constructor warns that it is experimental, which a user can do nothing about.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return new EnvHttpProxyAgent(options);
  } finally {
    process.emitWarning = emitWarning;
  }
}

async function responseOf({ statusCode: status, headers, body }: Dispatcher.ResponseData): Promise<Response> {
  const { STATUS_CODES } = await import("node:http");
  body.on("error", () => {});
  // undici decodes headers as UTF-8, while a Response holds their bytes.
  const fields = Object.entries(headers).map(([name, value]) => [name, Buffer.from(String(value)).toString("latin1")]);
  const settings = { status, statusText: STATUS_CODES[status], headers: Object.fromEntries(fields) };
  // Node takes any async iterable as a body. `raw` tells the library that no Content-Encoding was undone.
  return Object.assign(new Response(body as unknown as BodyInit, settings), { raw: true });
}
