import type { Transport } from "./transport.ts";

export function connect(): Transport {
  return { fetch: (url, settings) => fetch(url, settings) };
}
