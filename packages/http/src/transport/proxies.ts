// Which proxy the environment names for a URL, by curl's rules.
import { ArchiveError } from "@raft-archive/core";
import { unescapeBytes } from "../address.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

const KINDS = ["http", "https", "socks4", "socks4a", "socks5", "socks5h"] as const;

export interface ProxyServer {
  kind: (typeof KINDS)[number];
  host: string;
  port: number;
  /** Their characters stand for bytes. */
  credentials?: { user: string; password: string };
}

export function proxyFor(url: URL, environment: Environment): ProxyServer | undefined {
  // A CGI program gets a request's "Proxy" header as HTTP_PROXY.
  const isSet = (name: string): boolean =>
    Boolean(environment[name]) && !(name === "HTTP_PROXY" && environment.REQUEST_METHOD);
  const firstSet = (...names: string[]): string | undefined =>
    names.flatMap((name) => [name, name.toUpperCase()]).find(isSet);
  const variable = firstSet(`${url.protocol.slice(0, -1)}_proxy`, "all_proxy");
  const exceptions = environment[firstSet("no_proxy") ?? "no_proxy"] ?? "";
  if (!variable || isExcepted(hostOf(url), exceptions)) return undefined;
  return parseProxy(environment[variable] ?? "", variable);
}

/** Without the brackets of an IPv6 address. */
export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[(.*)\]$/, "$1");
}

function parseProxy(value: string, variable: string): ProxyServer {
  const [, scheme = "http", rest] = /^(?:(\w+):\/\/)?(.*)$/s.exec(value.trim()) ?? [];
  const kind = KINDS.find((name) => name === scheme.toLowerCase().replace(/^socks$/, "socks4"));
  // Under a scheme that it does not know, `URL` drops no port as the default.
  const url = URL.canParse(`proxy://${rest}`) ? new URL(`proxy://${rest}`) : undefined;
  if (!kind || !url?.hostname) {
    throw new ArchiveError("usage", `the variable ${variable} does not name an http, https or SOCKS proxy`);
  }
  const [user, password] = [url.username, url.password].map(unescapeBytes);
  const port = Number(url.port || (kind === "https" ? 443 : 1080));
  return { kind, host: hostOf(url), port, credentials: user || password ? { user, password } : undefined };
}

function isExcepted(host: string, exceptions: string): boolean {
  if (exceptions === "*") return true;
  const address = bytesOfAddress(host);
  const bare = (name: string): string => name.toLowerCase().replace(/^\.|\.$/g, "");
  const covers = (item: string): boolean =>
    address ? isInNetwork(address, item) : `.${bare(host)}`.endsWith(`.${bare(item)}`);
  return exceptions.split(/[\s,]+/).some((item) => item !== "" && covers(item));
}

function isInNetwork(address: readonly number[], network: string): boolean {
  const [, text = "", length] = /^([^/]+)(?:\/(\d+))?$/.exec(network) ?? [];
  const base = bytesOfAddress(text);
  const bits = length === undefined ? 8 * address.length : Number(length);
  if (base?.length !== address.length || bits > 8 * address.length) return false;
  return address.every((byte, index) => (byte ^ base[index]) >> Math.min(Math.max(8 * index + 8 - bits, 0), 8) === 0);
}

/** The 4 or 16 bytes of an IP address, or undefined for anything else. */
export function bytesOfAddress(text: string): number[] | undefined {
  if (/^\d{1,3}(\.\d{1,3}){3}$/.test(text)) return text.split(".").map(Number);
  if (!/^[\da-f:.]+$/i.test(text) || !URL.canParse(`http://[${text}]`)) return undefined;
  const halves = hostOf(new URL(`http://[${text}]`)).split("::");
  const [before, after = []] = halves.map((half) => half.split(":").filter(Boolean));
  const groups = [...before, ...Array(8 - before.length - after.length).fill("0"), ...after];
  return groups.map((group) => Number.parseInt(group, 16)).flatMap((value) => [value >> 8, value & 255]);
}
