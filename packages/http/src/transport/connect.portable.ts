import type { Environment } from "./proxies.ts";
import type { Transport } from "./transport.ts";

/** A browser has proxies of its own. */
export function connect(_environment?: Environment): Transport {
  return { fetch: (url, settings) => fetch(url, settings) };
}
