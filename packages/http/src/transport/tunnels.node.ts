// Asks a proxy to join a connection to a server: by CONNECT (RFC 9110), SOCKS 4 and 4a, or SOCKS 5 (RFC 1928, 1929).
import { lookup } from "node:dns/promises";
import type { Socket } from "node:net";
import { ArchiveError } from "@raft-archive/core";
import { bytesOfAddress, type ProxyServer } from "./proxies.ts";

const LONGEST_HEAD = 64 * 1024;
const SOCKS = { connect: 1, open: 0, byPassword: 2, ipv4: 1, name: 3, ipv6: 4, granted4: 90 };
const SOCKS5_REASONS = ["", "failure", "not allowed", "network unreachable", "host unreachable", "connection refused"];

export function authorizationFor({ credentials }: ProxyServer): Record<string, string> {
  return credentials ? { "proxy-authorization": `Basic ${btoa(`${credentials.user}:${credentials.password}`)}` } : {};
}

export function tunnel(socket: Socket, proxy: ProxyServer, host: string, port: number): Promise<void> {
  const ask = proxy.kind.startsWith("http") ? askHttp : proxy.kind.startsWith("socks5") ? askSocks5 : askSocks4;
  return ask(socket, proxy, host, port);
}

async function askHttp(socket: Socket, proxy: ProxyServer, host: string, port: number): Promise<void> {
  const target = `${host.includes(":") ? `[${host}]` : host}:${port}`;
  const fields = Object.entries({ host: target, "user-agent": "raft-archive", ...authorizationFor(proxy) });
  socket.write(`CONNECT ${target} HTTP/1.1\r\n${fields.map((field) => `${field.join(": ")}\r\n`).join("")}\r\n`);
  let head = "";
  while (head.length < LONGEST_HEAD && !/\n\r?\n$/.test(head.slice(-3)))
    head += (await take(socket, 1)).toString("latin1");
  const [, status] = /^HTTP\/1\.[01] (\d{3}[ -~]{0,60})/.exec(head) ?? [];
  if (!status?.startsWith("2")) throw refusal(proxy, status ? `answered ${status.trim()}` : "does not speak HTTP");
}

async function askSocks4(socket: Socket, proxy: ProxyServer, host: string, port: number): Promise<void> {
  const isNamed = proxy.kind === "socks4a";
  const address = isNamed ? [0, 0, 0, 1] : (bytesOfAddress((await lookup(host, 4)).address) ?? []);
  if (address.length !== 4) throw refusal(proxy, "cannot reach an IPv6 address");
  const texts = `${proxy.credentials?.user ?? ""}\0${isNamed ? `${host}\0` : ""}`;
  socket.write(Uint8Array.of(4, SOCKS.connect, port >> 8, port & 255, ...address, ...Buffer.from(texts, "latin1")));
  if ((await take(socket, 8))[1] !== SOCKS.granted4) throw refusal(proxy, "refused the connection");
}

async function askSocks5(socket: Socket, proxy: ProxyServer, host: string, port: number): Promise<void> {
  const counted = (text: string): number[] => {
    if (text.length > 255) throw refusal(proxy, "takes no name or password of over 255 bytes");
    return [text.length, ...Buffer.from(text, "latin1")];
  };
  const { credentials } = proxy;
  socket.write(Uint8Array.from(credentials ? [5, 2, SOCKS.open, SOCKS.byPassword] : [5, 1, SOCKS.open]));
  const [version, method] = await take(socket, 2);
  if (version !== 5) throw refusal(proxy, "does not speak SOCKS 5");
  if (method === SOCKS.byPassword && credentials) {
    socket.write(Uint8Array.of(1, ...counted(credentials.user), ...counted(credentials.password)));
    if ((await take(socket, 2))[1] !== 0) throw refusal(proxy, "refused the name and password");
  } else if (method !== SOCKS.open) throw refusal(proxy, "wants a name and password");
  const address = bytesOfAddress(proxy.kind === "socks5h" ? host : (await lookup(host)).address);
  const target = address
    ? [address.length === 4 ? SOCKS.ipv4 : SOCKS.ipv6, ...address]
    : [SOCKS.name, ...counted(host)];
  socket.write(Uint8Array.of(5, SOCKS.connect, 0, ...target, port >> 8, port & 255));
  const [, status, , type] = await take(socket, 4);
  if (status !== 0) throw refusal(proxy, `answered "${SOCKS5_REASONS[status] ?? `error ${status}`}"`);
  // The proxy's own address and port follow.
  await take(socket, 2 + (type === SOCKS.name ? (await take(socket, 1))[0] : type === SOCKS.ipv6 ? 16 : 4));
}

/** Exactly so many bytes. What lies behind them belongs to the server. */
async function take(socket: Socket, length: number): Promise<Buffer> {
  for (;;) {
    const bytes: Buffer | null = socket.read(length);
    if (bytes?.length === length) return bytes;
    if (bytes || socket.destroyed) {
      throw socket.errored ?? Object.assign(new Error("the proxy closed the connection"), { code: "ECONNRESET" });
    }
    await new Promise<void>((resolve) => {
      const wake = (): void => resolve(void socket.off("readable", wake).off("close", wake));
      socket.on("readable", wake).on("close", wake);
    });
  }
}

function refusal({ host, port }: ProxyServer, what: string): ArchiveError {
  return new ArchiveError("io", `the proxy at ${host}:${port} ${what}`);
}
