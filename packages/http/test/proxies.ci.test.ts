// The command beside curl, through real proxies and over TLS. Every server is on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import https from "node:https";
import net from "node:net";
import tls from "node:tls";
import { findTool, pack, run, scratch, testWith } from "testkit";
import { expect, onTestFinished, vi } from "vitest";
import { command, runAside, serve } from "./server.ts";

const archive = await pack([{ path: "a", content: "one" }], { format: "raft" });
const test = testWith("curl", "openssl", "tinyproxy", "microsocks");

async function portOf(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

async function startProgram(program, argumentsFor) {
  const placeholder = net.createServer();
  const port = await portOf(placeholder);
  await once(placeholder.close(), "close");
  const child = spawn(program, argumentsFor(port), { stdio: "ignore" });
  onTestFinished(() => void child.kill("SIGKILL"));
  await vi.waitFor(async () => {
    const socket = net.connect(port, "127.0.0.1");
    await once(socket, "connect");
    socket.destroy();
  }, 10_000);
  return port;
}

const tinyproxy = (more = "") =>
  startProgram("tinyproxy", (port) => [
    "-d",
    "-c",
    `${scratch({ conf: `Port ${port}\nListen 127.0.0.1\n${more}\n` })}/conf`,
  ]);
const microsocks = (...more) => startProgram("microsocks", (port) => ["-i", "127.0.0.1", "-p", `${port}`, ...more]);

const join = (near, far) =>
  near
    .on("error", () => far.destroy())
    .pipe(far)
    .on("error", () => near.destroy())
    .pipe(near);

/** Servers with and without TLS, a way to watch a proxy, and a way to fetch by curl and by the command. */
async function setUp() {
  const cwd = scratch();
  const subject = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"];
  const output = ["-keyout", "key", "-out", "cert"];
  run(
    "openssl",
    ["req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", ...subject, ...output],
    { cwd },
  );
  const keys = { key: fs.readFileSync(`${cwd}/key`), cert: fs.readFileSync(`${cwd}/cert`) };
  const trust = { NODE_EXTRA_CA_CERTS: `${cwd}/cert` };
  const secret = [];
  const secure = https.createServer(keys, (request, response) => secret.push(request.headers) && response.end(archive));
  let heard = "";

  /** A port that leads to `port`, and notes what clients say. */
  const watched = (port, withTls = false) =>
    portOf(
      (withTls ? tls : net).createServer(withTls ? keys : {}, (socket) => {
        join(socket, net.connect(port, "127.0.0.1"));
        socket.on("data", (data) => (heard += data.toString("latin1")));
      }),
    );

  async function outcomeOf(fetching) {
    heard = "";
    const { status, out } = await fetching();
    const authorization = /^proxy-authorization: (.*)\r$/im.exec(heard)?.[1];
    return { works: status === 0 && out.includes("one"), isProxied: heard !== "", authorization };
  }

  async function expectAsCurl(url, env, expected) {
    const flags = ["-qsf", "--cacert", `${cwd}/cert`, "--proxy-cacert", `${cwd}/cert`];
    const theirs = await outcomeOf(() => runAside(findTool("curl"), [...flags, url], env));
    const ours = await outcomeOf(() => command(["cat", url, "a"], { ...trust, ...env }));
    expect(ours, JSON.stringify([url, env])).toEqual(theirs);
    expect(ours, JSON.stringify([url, env])).toMatchObject(expected);
  }

  const urls = { plain: (await serve(archive)).url, secure: `https://localhost:${await portOf(secure)}/file` };
  return { ...urls, secret, trust, watched, expectAsCurl };
}

const PROXIED = { works: true, isProxied: true };
const DIRECT = { works: true, isProxied: false };
const FAILED = { works: false };

test("the variables choose the proxy that they choose for curl", async () => {
  const { plain, secure, watched, expectAsCurl } = await setUp();
  const proxy = `127.0.0.1:${await watched(await tinyproxy())}`;
  const named = plain.replace("127.0.0.1", "localhost");
  for (const [url, env, expected] of [
    [plain, { http_proxy: proxy }, PROXIED],
    [plain, { https_proxy: proxy }, DIRECT],
    [secure, { http_proxy: proxy }, DIRECT],
    [secure, { HTTPS_PROXY: `http://${proxy}/` }, PROXIED],
    [secure, { https_proxy: "", all_proxy: proxy }, PROXIED],
    [plain, { ALL_PROXY: proxy }, PROXIED],
    [plain, { http_proxy: proxy, all_proxy: "gopher://localhost" }, PROXIED],
    [plain, { http_proxy: `gopher://${proxy}` }, FAILED],
    [plain, { HTTP_PROXY: proxy, REQUEST_METHOD: "GET" }, DIRECT],
    ...["*", "127.0.0.0/8", "a, 127.0.0.0/31", "127.0.0.1"].map((no_proxy) => [
      plain,
      { all_proxy: proxy, no_proxy },
      DIRECT,
    ]),
    ...["a,*", "127.0.0.2/31", "0.0.1", "localhost"].map((no_proxy) => [
      plain,
      { all_proxy: proxy, no_proxy },
      PROXIED,
    ]),
    ...[".LocalHost", "localhost."].map((NO_PROXY) => [named, { all_proxy: proxy, NO_PROXY }, DIRECT]),
    [named, { all_proxy: proxy, no_proxy: "host" }, PROXIED],
  ]) {
    await expectAsCurl(url, env, expected);
  }
}, 120_000);

test("a proxy gets its credentials, and the server does not", async () => {
  const { plain, secure, secret, trust, watched, expectAsCurl } = await setUp();
  const proxy = `127.0.0.1:${await watched(await tinyproxy("BasicAuth me pass-word"))}`;
  for (const url of [plain, secure]) {
    await expectAsCurl(url, { all_proxy: `http://me:pass%2Dword@${proxy}` }, PROXIED);
    await expectAsCurl(
      url,
      { all_proxy: `http://token@${proxy}` },
      { ...FAILED, authorization: `Basic ${btoa("token:")}` },
    );
    const { said } = await command(["list", url], { ...trust, all_proxy: `me:SECRET@${proxy}` });
    expect(said).toMatch(/answered 40[17]/);
    expect(said).not.toContain("SECRET");
  }
  expect(secret.map((headers) => headers["proxy-authorization"])).toEqual([undefined, undefined]);
}, 120_000);

test("a proxy may speak TLS or SOCKS", async () => {
  const { plain, secure, watched, expectAsCurl } = await setUp();
  // Neither program has SOCKS 4, so curl is the witness that this one is right.
  const socks4 = net.createServer((socket) =>
    socket.once("data", (request) => {
      const target = request.subarray(4).toString("hex");
      const isOurs = ["7f00000100", `0000000100${Buffer.from("localhost\0").toString("hex")}`].includes(target);
      socket.write(Uint8Array.of(0, isOurs && request[0] === 4 ? 90 : 91, 0, 0, 0, 0, 0, 0));
      join(socket, net.connect(request.readUInt16BE(2), "127.0.0.1"));
    }),
  );
  const [old, open] = [await watched(await portOf(socks4)), await watched(await microsocks())];
  const [closed, overTls] = [
    await watched(await microsocks("-u", "me", "-P", "p@ss")),
    await watched(await tinyproxy(), true),
  ];
  for (const url of [plain, secure]) {
    await expectAsCurl(url, { all_proxy: `https://localhost:${overTls}` }, PROXIED);
    await expectAsCurl(url, { all_proxy: `socks5://127.0.0.1:${open}` }, PROXIED);
    await expectAsCurl(url, { all_proxy: `socks5h://me:p%40ss@127.0.0.1:${closed}` }, PROXIED);
    await expectAsCurl(url, { all_proxy: `socks5h://me:wrong@127.0.0.1:${closed}` }, FAILED);
  }
  for (const kind of ["socks4", "socks4a"])
    await expectAsCurl(secure, { all_proxy: `${kind}://127.0.0.1:${old}` }, PROXIED);
}, 120_000);

test("a certificate must be trusted and name the host, also through a proxy", async () => {
  const { secure, trust, watched, expectAsCurl } = await setUp();
  const port = await tinyproxy();
  for (const env of [{}, { https_proxy: `127.0.0.1:${port}` }]) {
    expect((await command(["list", secure], env)).said).toMatch(/self.signed certificate/);
    const { said } = await command(["list", secure.replace("localhost", "127.0.0.1")], { ...trust, ...env });
    expect(said).toMatch(/does not match/);
  }
  await expectAsCurl(secure, { https_proxy: `https://127.0.0.1:${await watched(port, true)}` }, FAILED);
}, 120_000);
