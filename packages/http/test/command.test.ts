import fs from "node:fs";
import { inspect } from "node:util";
import { append, createArchive, failureOf, pack, RAFT, scratch, unpack } from "testkit";
import { expect, test } from "vitest";
import { withoutSecrets } from "../src/address.ts";
import { command, redirectTo, serve } from "./server.ts";

const archive = await pack([{ path: "a", content: "one" }], { format: "raft" });

const withSecrets = (url) => `${url.replace("//", "//me:SECRET@")}?token=SECRET`;

test.each([
  ["https://me:pw@host/a.zip?t=1#f", "https://host/a.zip"],
  ["https://me:p@w@host/@scope/a.tgz", "https://host/@scope/a.tgz"],
  ["https://me:p/w?@host/a", "https://host/a"],
  ["ftp://me:my pass@host/a", "ftp://host/a"],
  ["dir/what?.zip", "dir/what?.zip"],
])("%s is shown as %s", (operand, shown) => expect(withoutSecrets(operand)).toBe(shown));

test("no error holds a URL's secrets, in its message or its cause", async () => {
  const { url } = await serve(archive, (n) => (n === 1 ? redirectTo("/signed?key=SECRET") : { status: 403 }));
  const quoting = (address) => Promise.reject(new Error(`request to ${address} failed`));
  for (const [input, options] of [
    [withSecrets(url), {}],
    [withSecrets(url), { fetch: quoting }],
    [withSecrets("http://127.0.0.1:port/"), {}],
    [url, { headers: { token: "SECRET\nSECRET" } }],
  ]) {
    expect(inspect(await failureOf(unpack(input, options)), { depth: 9 })).not.toContain("SECRET");
  }
});

test("a URL is refused as an output, unasked and without its secrets", async () => {
  const { url, traffic } = await serve(archive);
  for (const output of [`${withSecrets(url)}/SECRET`, withSecrets(`${url}.zip`)]) {
    for (const error of [await failureOf(createArchive(output)), await failureOf(append(output, RAFT))]) {
      expect([error.code, inspect(error).includes("SECRET")]).toEqual(["usage", false]);
    }
  }
  expect(traffic.requests).toEqual([]);
});

test("no command prints a URL's secrets", async () => {
  const { url } = await serve(archive);
  const cwd = scratch();
  const lines = [["test"], ["detect", "--json"], ["test", "a.zip"], ["create", "a.zip"]];
  for (const line of lines) {
    const { out, said } = await command([...line, withSecrets(url)], {}, cwd);
    expect(out + said).toContain(url);
    expect(out + said).not.toContain("SECRET");
  }
  expect(fs.readdirSync(cwd)).toEqual([]);
});

test("the command sends --header, through the proxy that the variables name", async () => {
  const [server, proxy] = [await serve(archive), await serve(archive)];
  const line = ["cat", server.url, "a", "--header", "X-Token: é t"];
  expect(await command(line, { http_proxy: proxy.origin })).toEqual({ status: 0, out: "one", said: "" });
  expect(proxy.traffic.requests).toMatchObject([{ url: server.url, headers: { "x-token": "\xc3\xa9 t" } }]);
  expect(server.traffic.requests).toEqual([]);
  expect((await command(line, { HTTP_PROXY: proxy.origin, NO_PROXY: "127.0.0.1" })).out).toBe("one");
  expect([server.traffic.requests.length, proxy.traffic.requests.length]).toEqual([1, 1]);
});
