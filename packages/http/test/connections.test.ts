import dns from "node:dns/promises";
import net from "node:net";
import { expect, onTestFinished, test, vi } from "vitest";
import { dial } from "../src/transport/dial.node.ts";
import { proxyFor } from "../src/transport/proxies.ts";

test.each([
  ["a.b.example.com", "example.com", true],
  ["example.com", ".example.com", true],
  ["notexample.com", "example.com", false],
  ["10.1.2.3", "10.0.0.0/8", true],
  ["10.1.2.3", "10.1.2.128/25", false],
  ["[::1]", "0:0::1", true],
  ["[fd00::5]", "localhost fc00::/7", true],
  ["[fe00::5]", "fc00::/7", false],
  ["[::1]", "0.0.0.0/0", false],
])("%s with no_proxy=%s goes direct: %s", (host, no_proxy, isDirect) => {
  expect(proxyFor(new URL(`http://${host}/`), { http_proxy: "p", no_proxy }) === undefined).toBe(isDirect);
});

test.each([
  ["p", 1080],
  ["http://p:80", 80],
  ["https://p", 443],
])("the port of the proxy %s is %i", (all_proxy, port) => {
  expect(proxyFor(new URL("http://host/"), { all_proxy })).toMatchObject({ host: "p", port });
});

test.each([
  ["slow, and the second unreachable", { "127.0.0.1": ["connect", 2000], "::1": ["error", 0] }, "127.0.0.1"],
  ["silent", { "127.0.0.1": ["error", 60_000], "::1": ["connect", 0] }, "::1"],
])("a host is reached if its first address is %s", async (_, fates, winner) => {
  vi.useFakeTimers();
  const sockets = {};
  const lookup = vi.spyOn(dns, "lookup").mockResolvedValue([
    { address: "127.0.0.1", family: 4 },
    { address: "::1", family: 6 },
  ]);
  const connect = vi.spyOn(net, "connect").mockImplementation(({ host }) => {
    sockets[host] = new net.Socket();
    setTimeout(() => sockets[host].emit(fates[host][0], new Error("unreachable")), fates[host][1]);
    return sockets[host];
  });
  onTestFinished(() => void [lookup.mockRestore(), connect.mockRestore(), vi.useRealTimers()]);
  const dialling = dial("localhost", 80, new AbortController().signal);
  await vi.advanceTimersByTimeAsync(3000);
  expect(await dialling).toBe(sockets[winner]);
  expect(sockets[winner].destroyed).toBe(false);
});
