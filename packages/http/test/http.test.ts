import http from "node:http";
import { failureOf, noise, openArchive, pack, sameBytes, textOf, unpack } from "testkit";
import { expect, onTestFinished, test } from "vitest";

/** Serves `body` on loopback. `behaviour(request number)` may set ranges, etag, status, or dropAfter some bytes. */
async function serve(body, behaviour = () => ({})) {
  const traffic = { requests: 0, bytes: 0 };
  const server = http.createServer((request, response) => {
    if (request.url === "/moved") return response.writeHead(302, { location: "/file" }).end();
    const { ranges = true, etag = '"1"', status, dropAfter } = behaviour(++traffic.requests);
    if (status) return response.writeHead(status).end();
    const [, from, to] = (ranges && /bytes=(\d+)-(\d*)/.exec(request.headers.range)) || [];
    const part = from ? body.subarray(+from, to ? +to + 1 : undefined) : body;
    const range = from && { "content-range": `bytes ${from}-${+from + part.length - 1}/${body.length}` };
    response.writeHead(from ? 206 : 200, { etag, "content-length": part.length, ...range });
    traffic.bytes += part.length;
    if (dropAfter < part.length) response.write(part.subarray(0, dropAfter), () => response.destroy());
    else response.end(part);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, traffic };
}

const content = noise(3_000_000);
const archive = await pack([{ path: "a", content }], { format: "raft", filters: ["gzip"] });

test("one small file from a 100 MB zip takes under 1 MB", async () => {
  const files = Array.from({ length: 1000 }, (_, i) => ({
    path: `photos/${i}.jpg`,
    content: content.subarray(i, i + 100_000),
  }));
  const zip = await pack(files.toSpliced(500, 0, { path: "small.txt", content: "hello" }), { format: "zip", level: 0 });
  const { origin, traffic } = await serve(zip);
  await using remote = await openArchive(new URL(`${origin}/moved`));
  expect(textOf(await (await remote.get("small.txt")).bytes())).toBe("hello");
  expect(zip.length).toBeGreaterThan(100_000_000);
  expect(traffic.bytes).toBeLessThan(1_000_000);
});

test("a server without ranges is read as one stream", async () => {
  const { origin, traffic } = await serve(archive, () => ({ ranges: false }));
  expect(sameBytes((await unpack(`${origin}/file`))[0].content, content)).toBe(true);
  expect(traffic.requests).toBe(1);
});

test.each([true, false])("a dropped connection is resumed (ranges: %s)", async (ranges) => {
  const { origin } = await serve(archive, (request) => ({
    ranges,
    dropAfter: request <= 3 ? 5000 * request : undefined,
  }));
  expect(sameBytes((await unpack(`${origin}/file`))[0].content, content)).toBe(true);
});

test("resuming is bounded", async () => {
  const { origin, traffic } = await serve(archive, () => ({ dropAfter: 10 }));
  expect((await failureOf(unpack(`${origin}/file`))).message).toMatch(/connection was lost/);
  expect(traffic.requests).toBe(6);
});

test("a file that changes between requests is an error", async () => {
  const { origin } = await serve(archive, (request) => ({ etag: request > 2 ? '"2"' : '"1"' }));
  expect((await failureOf(unpack(`${origin}/file`))).message).toMatch(/changed while it was being read/);
});

test("a refusal names its status and shows no token", async () => {
  const { origin } = await serve(archive, () => ({ status: 404 }));
  expect((await failureOf(unpack(`${origin}/file?token=secret`))).message).toBe(
    `${origin}/file answered 404 Not Found`,
  );
});
