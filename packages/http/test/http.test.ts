import zlib from "node:zlib";
import { failureOf, noise, openArchive, pack, sameBytes, seededRandom, unpack } from "testkit";
import { describe, expect, test, vi } from "vitest";
import { bytesReceived, redirectTo, serve } from "./server.ts";

// Plain raft has no checksum, so nothing but the download stands between a wrong byte and the caller.
const content = noise(100_000);
const archive = await pack([{ path: "a", content }], { format: "raft" });
const changed = noise(100_000, 2);
const another = await pack([{ path: "a", content: changed }], { format: "raft" });
const gzipped = zlib.gzipSync(archive);

const isRight = async (input, options) => sameBytes((await unpack(input, options))[0].content, content);
const messageOf = async (input, options) => (await failureOf(unpack(input, options))).message;

test("one small file from a 100 MB zip takes under 1 MB", async () => {
  const files = Array.from({ length: 1000 }, (_, i) => ({ path: `photos/${i}.jpg`, content }));
  const zip = await pack(files.toSpliced(500, 0, { path: "small.txt", content: "hello" }), { format: "zip", level: 0 });
  const { origin } = await serve(zip, (_, { url }) => url === "/moved" && redirectTo("/file"));
  const received = await bytesReceived(async () => {
    await using remote = await openArchive(new URL(`${origin}/moved`));
    expect(await (await remote.get("small.txt")).text()).toBe("hello");
  });
  expect(zip.length).toBeGreaterThan(100_000_000);
  expect(received).toBeGreaterThan(50_000);
  expect(received).toBeLessThan(1_000_000);
});

// These run side by side, as most of their time is spent waiting to try again.
describe.concurrent.each([
  ["node:http", {}],
  ["a caller's fetch", { fetch }],
])("through %s", (_, options) => {
  const first = (count, step, rest) => (number) => (number <= count ? step : rest);
  const resumed = (rest, step) => first(1, { dropAfter: 5000, ...step }, rest);
  const dated = (time) => ({ headers: { "last-modified": new Date(time).toUTCString() } });
  const encoded = (encoding, body) => (n) => ({
    body,
    headers: { "content-encoding": encoding },
    dropAfter: options.fetch || n > 1 ? undefined : 5000,
  });

  test.for([
    ["has no ranges", () => ({ ranges: false }), 1],
    ["drops", (n) => ({ dropAfter: n <= 3 ? 5000 : undefined })],
    ["drops and has no ranges", (n) => ({ ranges: false, dropAfter: n <= 3 ? 5000 * n : undefined }), 4],
    ["drops a chunked body", first(1, { ranges: false, chunked: true, dropAfter: 5000 })],
    ["resumes with /*", first(1, { ranges: false, dropAfter: 5000 }, { total: "*" })],
    ["never tells the size", (n) => ({ total: "*", chunked: true, cap: 30_000, dropAfter: n <= 2 ? 10 : undefined })],
    ["starts ranges early", resumed({ early: 100 })],
    ["caps ranges and drops far apart", (n) => ({ cap: 3000, dropAfter: n % 3 === 1 ? 0 : undefined })],
    ["loses its ranges", resumed({ ranges: false })],
    ["weakens its tag", resumed({ etag: 'W/"1"' })],
    ["has mirrors with one tag and many dates", resumed(dated(2e12), dated(1e12)), 2],
    ["has only an old date", resumed({ etag: "", ...dated(1e12) }, { etag: "", ...dated(1e12) }), 2],
    ...[400, 403, 501].map((status) => [
      `answers a range with ${status}`,
      (n) => [{ dropAfter: 5000 }, { status }][n - 1],
      3,
    ]),
    ["encodes with br", encoded("br", zlib.brotliCompressSync(archive))],
    ["encodes with deflate", encoded("deflate", zlib.deflateSync(archive))],
    ["encodes with bare deflate", encoded("deflate", zlib.deflateRawSync(archive))],
    ["encodes twice", encoded("br, gzip", zlib.gzipSync(zlib.brotliCompressSync(archive)))],
    ["hangs up on the first request", (n, { socket }) => n === 1 && socket.destroy() && { silent: true }, 2],
    ["is busy at first", first(2, { status: 503 })],
    ["is busy later", (n) => [{ dropAfter: 5000 }, { status: 429, headers: { "retry-after": "0" } }][n - 1], 3],
    ["says that the file is an encoding", () => ({ body: gzipped, headers: { "content-encoding": "gzip" } })],
  ])("a server that %s gives the right bytes", async ([, plan, requests], { onTestFinished }) => {
    const { url, traffic } = await serve(archive, plan, onTestFinished);
    expect(await isRight(url, options)).toBe(true);
    if (requests) expect(traffic.requests.length).toBe(requests);
  });

  test.for([
    ["always drops", () => ({ dropAfter: 10 }), /connection was lost/, 6],
    [
      "drops, and nothing identifies the file",
      () => ({ ranges: false, chunked: true, etag: "", dropAfter: 5000 }),
      /lost/,
      1,
    ],
    ["changes the tag", resumed({ body: another, etag: '"2"' }), /changed while it was being read/],
    ["changes the size", resumed({ body: archive.subarray(1) }), /changed/],
    ["shrinks", resumed({ body: archive.subarray(0, 9) }), /changed/],
    ["changes the time", resumed({ etag: "", ...dated(2e12) }, { etag: "", ...dated(1e12) }), /changed/],
    ["leaves out the tag", resumed({ body: another, etag: "" }), /does not say/],
    ["drops, and tells only the size", resumed({ body: another, etag: "" }, { etag: "" }), /no strong ETag/, 1],
    ["drops, and has a weak tag", resumed({ body: another, etag: 'W/"1"' }, { etag: 'W/"1"' }), /no strong ETag/, 1],
    [
      "drops, and has a date of this second",
      resumed({ body: another }, { etag: "", headers: { ...dated(1e12).headers, date: new Date(1e12).toUTCString() } }),
      /no strong ETag/,
      1,
    ],
    ["drops a link that works once", resumed({ status: 410 }), /410 Gone .* only once/],
    ["garbles a range", resumed({ contentRange: "pages 1-2" }), /without a valid Content-Range/],
    ["sends a later range", resumed({ cap: 5, contentRange: `bytes 99000-99004/${archive.length}` }), /wrong range/],
    ["wants an hour", () => ({ status: 429, headers: { "retry-after": "3600" } }), /429 .* 60 minutes/, 1],
    ["has no such file", () => ({ status: 404 }), /answered 404 Not Found/, 1],
    ["redirects for ever", (n) => redirectTo(`/${n}`), /more than 10 times/, 11],
    ["redirects to a file", () => redirectTo("file:///a.zip"), /refused a redirect/, 1],
  ])("a server that %s gives an error", async ([, plan, expected, requests], { onTestFinished }) => {
    const { url, traffic } = await serve(archive, plan, onTestFinished);
    const { code, message, hint } = await failureOf(unpack(url, options));
    expect([code, `${message} ${hint}`]).toEqual(["io", expect.stringMatching(expected)]);
    if (requests) expect(traffic.requests.length).toBe(requests);
  });

  test("Retry-After is waited for", async ({ onTestFinished }) => {
    const times = [];
    const plan = () => times.push(performance.now()) === 1 && { status: 503, headers: { "retry-after": "1" } };
    expect(await isRight((await serve(archive, plan, onTestFinished)).url, options)).toBe(true);
    expect(times[1] - times[0]).toBeGreaterThan(990);
  });

  test("a link that expires is asked for again", async ({ onTestFinished }) => {
    let [link, uses] = [0, 0];
    const plan = (_, { url }) => {
      if (url === "/file") return redirectTo(`/signed?n=${++link}`);
      return url.endsWith(`=${link}`) && ++uses % 3 ? { cap: 10_000, dropAfter: 10_000 } : { status: 403 };
    };
    expect(await isRight((await serve(archive, plan, onTestFinished)).url, options)).toBe(true);
    expect(link).toBeGreaterThan(2);
  });

  test("UTF-8 in a Location is followed", async ({ onTestFinished }) => {
    const plan = (_, { url }) =>
      url === "/file" ? redirectTo("/caf\xc3\xa9") : url !== "/caf%C3%A9" && { status: 404 };
    expect(await isRight((await serve(archive, plan, onTestFinished)).url, options)).toBe(true);
  });

  test("headers and credentials follow redirects within their origin only", async ({ onTestFinished }) => {
    const other = await serve(archive, undefined, onTestFinished);
    const own = await serve(archive, (n) => redirectTo(n === 1 ? "/next" : other.url), onTestFinished);
    const url = own.url.replace("//", "//me:p%40ss@");
    expect(await isRight(url, { ...options, headers: { "X-Token": "t" } })).toBe(true);
    const sent = ({ traffic }) => traffic.requests.map(({ headers }) => [headers.authorization, headers["x-token"]]);
    expect(sent(own)).toEqual(Array(2).fill([`Basic ${btoa("me:p@ss")}`, "t"]));
    expect(new Set(sent(other).flat())).toEqual(new Set([undefined]));
  });

  test("whatever a seeded plan does, the result is the right bytes or an error", async ({ onTestFinished }) => {
    const attempt = async (seed) => {
      const random = seededRandom(seed);
      const chance = (oneIn, step) => random(oneIn) === 0 && step;
      const always = { ...chance(3, { total: "*" }), ...chance(3, { cap: 20_000 }), ...chance(5, { ranges: false }) };
      const file = chance(4, { body: gzipped, headers: { "content-encoding": "gzip" } });
      const changesAt = chance(4, 1 + (seed % 2)) || Infinity;
      let link = 0;
      const plan = (number, { url }) => {
        if (url === "/file" && seed % 2) return redirectTo(`/signed/${++link}`);
        return {
          ...always,
          ...file,
          ...(number > changesAt && { body: another, etag: '"2"', headers: {} }),
          ...chance(number < 3 ? 1 : 4, { dropAfter: random(50_000) }),
          ...chance(4, { chunked: true }),
          ...chance(8, { early: random(100) }),
          ...chance(12, { status: [429, 503, url === "/file" ? 502 : 403][random(3)] }),
        };
      };
      const { url } = await serve(archive, plan, onTestFinished);
      return unpack(url, options).then(
        ([entry]) => ([content, changed].some((one) => sameBytes(entry.content, one)) ? "right" : `wrong: ${seed}`),
        ({ code, message }) => (code === "io" && changesAt < Infinity ? "changed" : `${seed}: ${message}`),
      );
    };
    const outcomes = await Promise.all(
      Array.from({ length: +process.env.SEEDS || 20 }, (_, seed) => attempt(seed + 1)),
    );
    expect(new Set(outcomes)).toEqual(new Set(["right", "changed"]));
  });
});

test("a cut file is an error, also when it is sent as an encoding", async () => {
  const { url } = await serve(gzipped.subarray(0, -4), () => ({ headers: { "content-encoding": "gzip" } }));
  expect((await failureOf(unpack(url))).code).toBe("truncated");
});

test("a cut or false Content-Encoding is an error that names it", async () => {
  for (const [encoding, body, code] of [
    ["br", zlib.brotliCompressSync(archive).subarray(0, -1), "truncated"],
    ["deflate", zlib.deflateSync(archive).subarray(0, -2), "truncated"],
    ["br", archive, "corrupt"],
  ]) {
    const { url } = await serve(body, () => ({ headers: { "content-encoding": encoding } }));
    expect(await failureOf(unpack(url))).toMatchObject({
      code,
      message: expect.stringContaining(`Encoding of ${encoding}`),
    });
  }
});

test("a Content-Encoding counts towards the limit on expansion", async () => {
  const zeros = await pack([{ path: "a", content: new Uint8Array(3_000_000) }], { format: "tar" });
  const { url } = await serve(zlib.brotliCompressSync(zeros), () => ({ headers: { "content-encoding": "br" } }));
  expect((await failureOf(unpack(url, { limits: { expansionFloor: 1_000_000 } }))).code).toBe("limit");
});

test("a chunked reply that is cut is an error, also with Connection: close", async () => {
  const step = {
    ranges: false,
    chunked: true,
    etag: "",
    dropAfter: archive.length - 1,
    headers: { connection: "close" },
  };
  expect(await messageOf((await serve(archive, () => step)).url)).toMatch(/connection was lost/);
});

test("only a silent server times out, and not a consumer that pauses", async ({ onTestFinished }) => {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
  const steady = await serve(archive, () => ({ ranges: false }));
  const reader = await openArchive(steady.url);
  const entry = await reader.next();
  vi.advanceTimersByTime(600_000);
  expect(sameBytes(await entry.bytes(), content)).toBe(true);
  await reader.close();
  expect(steady.traffic.requests.length).toBe(1);

  const silent = await serve(archive, () => vi.advanceTimersByTime(30_000) && { silent: true });
  expect(await messageOf(silent.url)).toMatch(/no answer for 30 seconds/);
});

test.each([{ silent: true }, { status: 503, headers: { "retry-after": "100" } }])(
  "an abort ends the wait for %j",
  async (step) => {
    const stop = new AbortController();
    const { url } = await serve(archive, () => setTimeout(() => stop.abort("enough"), 20) && step);
    expect(await failureOf(unpack(url, { signal: stop.signal }))).toBe("enough");
  },
);

describe("a Response", () => {
  test("is read, and names a bare compressed file", async () => {
    expect(await isRight(new Response(archive))).toBe(true);
    const { origin } = await serve(zlib.gzipSync("text"));
    expect(await unpack(await fetch(`${origin}/notes.txt.gz`))).toMatchObject([{ path: "notes.txt" }]);
  });

  test("is refused if it failed, is a part, was read or is cut", async () => {
    const { url } = await serve(archive, (n) => [{ status: 403 }, {}, { dropAfter: 50_000 }][n - 1]);
    expect(await messageOf(await fetch(`${url}?token=secret`))).toBe(`${url} answered 403 Forbidden`);
    expect(await messageOf(await fetch(url, { headers: { range: "bytes=0-99" } }))).toMatch(/only a part/);
    expect(await messageOf(await fetch(url))).toMatch(/cannot read/);
    const used = new Response(archive);
    await used.arrayBuffer();
    expect(await messageOf(used)).toMatch(/already read/);
  });

  test("is cancelled when the archive is closed", async () => {
    const cancel = vi.fn();
    const body = new ReadableStream({ start: (controller) => controller.enqueue(archive), cancel });
    await (await openArchive(new Response(body))).close();
    expect(cancel).toHaveBeenCalledOnce();
  });
});
