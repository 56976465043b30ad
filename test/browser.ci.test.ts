// The library in a real Chromium.
import fs from "node:fs";
import zlib from "node:zlib";
import { noise, pack, prose, registry, run, scratch, testWith, textOf } from "testkit";
import { afterAll, expect } from "vitest";
import { serve } from "../packages/http/test/server.ts";
import { closeBrowser, openPage } from "./support/browser.ts";

afterAll(closeBrowser);

/** Runs `program(library, argument)` on a page. It travels as text, so that the test runner leaves its import alone. */
async function inBrowser(program, argument) {
  const page = await openPage("blank.html");
  return page.evaluate(`import("/dist/library.js").then((raft) => (${program})(raft, ${JSON.stringify(argument)}))`);
}

const listing = async ({ openArchive }, [url, options]) => {
  const paths = [];
  for await (const { path } of await openArchive(url, options)) paths.push(path);
  return paths;
};

const CORS = { "access-control-allow-origin": "*", "access-control-allow-headers": "*", "cache-control": "no-store" };
const EXPOSED = { ...CORS, "access-control-expose-headers": "content-range, etag" };

testWith("chromium")("every plugin reads and writes", async () => {
  const text = textOf(prose(3000));
  const both = (plugin) => plugin.loadWriter && plugin.loadReader && !["mtree", "raw"].includes(plugin.name);
  const choices = [
    ...registry.formats.filter(both).map(({ name }) => ({ format: name })),
    ...registry.filters.filter(both).map(({ name }) => ({ format: "raft", filters: [name] })),
  ];
  const cases = await Promise.all(
    choices.map(async (options) => ({ options, bytes: [...(await pack([{ path: "a", content: text }], options))] })),
  );
  const results = await inBrowser(async ({ convert, MemoryOutput, openArchive }, cases) => {
    const results = [];
    for (const { options, bytes } of cases) {
      const output = new MemoryOutput();
      await convert(new Blob([new Uint8Array(bytes)]).stream(), output, options);
      results.push(await (await (await openArchive(new Blob([output.bytes()]))).get("a")).text());
    }
    return results;
  }, cases);
  expect(results).toEqual(choices.map(() => text));
});

testWith("chromium")("an archive at a URL opens as a file system", async () => {
  const files = [
    { path: "d/a", content: "\ufeffhello" },
    { path: "d/b", content: "world" },
    { path: "to", type: "symlink", linkTarget: "d" },
  ];
  for (const format of ["zip", "7z", "raft.gz"]) {
    const { url } = await serve(await pack(files, { format }), () => ({ headers: EXPOSED }));
    const results = await inBrowser(async ({ openFileSystem }, url) => {
      const site = await openFileSystem(url);
      const { buffer } = await (await site.open("d/b")).read(new Uint8Array(2), 0, 2, 3);
      return [
        await new Response(site.stream("to/b", { start: 1, end: 2 })).text(),
        await site.readFile("to/a", "utf8"),
        [...buffer, (await site.readFile("d/b")).length, (await site.stat("d/b")).size],
        await site.readdir("/", { recursive: true }),
        await new Promise((resolve) => site.fs.stat("none", ({ code }) => resolve(code))),
      ];
    }, url);
    expect(results).toEqual(["or", "\ufeffhello", [108, 100, 5, 5], ["d", "to", "d/a", "d/b"], "ENOENT"]);
  }
});

testWith("chromium", "unzip")("entries of every kind stream into a zip that unzip accepts", async () => {
  const { bytes, files, sizes } = await inBrowser(async (raft) => {
    const entries = [
      new File(["picked"], "é.txt"),
      { path: "fetched", content: () => fetch("blank.html") },
      { path: "long", content: new Blob(["abc".repeat(100_000)]).stream() },
    ];
    const bytes = await new Response(raft.streamArchive(entries, { format: "zip" })).bytes();
    const stored = [{ a: "one" }, { format: "zip", level: 0 }];
    const sizes = [await raft.archiveSize(...stored), (await raft.pack(...stored)).length];
    return { bytes: [...bytes], files: [...(await raft.unpack(new Response(bytes))).keys()], sizes };
  });
  const file = `${scratch()}/a.zip`;
  fs.writeFileSync(file, new Uint8Array(bytes));
  run("unzip", ["-t", file]);
  expect(run("unzip", ["-p", file]).text).toBe(`picked<!doctype html>${"abc".repeat(100_000)}`);
  expect(files).toEqual(["é.txt", "fetched", "long"]);
  expect(sizes[0]).toBe(sizes[1]);
});

testWith("chromium", "zip")("listing a zip of another origin fetches only its ends", async () => {
  const names = Array.from({ length: 20 }, (_, index) => `${index}.bin`);
  const content = noise(500_000);
  const cwd = scratch(Object.fromEntries(names.map((name) => [name, content])));
  run("zip", ["-0", "a.zip", ...names], { cwd });
  const zip = fs.readFileSync(`${cwd}/a.zip`);
  for (const headers of [EXPOSED, { ...CORS, "last-modified": new Date(1e12).toUTCString() }]) {
    // The first reply stalls after its start, so a listing that needed more of it would never end.
    const { url, traffic } = await serve(zip, (_, request) => ({
      headers,
      stallAfter: request.headers.range ? undefined : 65_536,
    }));
    expect(await inBrowser(listing, [url])).toEqual(names);
    expect(traffic.ranges.filter(([start]) => start < zip.length - 100_000)).toEqual([]);
  }
});

testWith("chromium")("a download survives drops and encodings, and a failure names CORS", async () => {
  const entries = ["a", "b"].map((path) => ({ path, content: noise(100_000) }));
  const archive = await pack(entries, { format: "raft" });
  const lengths = async ({ unpack }, url) => [...(await unpack(url)).values()].map(({ length }) => length);
  for (const headers of [EXPOSED, { ...CORS, "last-modified": new Date(1e12).toUTCString() }]) {
    const encoded = { body: zlib.gzipSync(archive), headers: { ...headers, "content-encoding": "gzip" } };
    for (const plan of [(n) => ({ headers, dropAfter: n === 1 ? 5000 : undefined }), () => encoded]) {
      expect(await inBrowser(lengths, (await serve(archive, plan)).url)).toEqual([100_000, 100_000]);
    }
  }
  const hintFor = ({ unpack }, url) => unpack(url).catch(({ hint }) => hint);
  expect(await inBrowser(hintFor, (await serve(archive)).url)).toContain("CORS");
});

testWith("chromium")("headers do not follow a redirect to another origin", async () => {
  const archive = await pack([{ path: "a" }], { format: "raft" });
  const allowing = { ...EXPOSED, "access-control-allow-headers": "authorization, x-token, range" };
  const other = await serve(archive, () => ({ headers: allowing }));
  const own = await serve(archive, (_, { method }) =>
    method === "OPTIONS"
      ? { status: 204, headers: allowing }
      : { status: 302, headers: { ...allowing, location: other.url } },
  );
  const headers = { authorization: "Bearer t", "x-token": "t" };
  expect(await inBrowser(listing, [own.url, { headers }])).toEqual(["a"]);
  expect(own.traffic.requests.find(({ method }) => method === "GET").headers).toMatchObject(headers);
  const leaked = other.traffic.requests.flatMap((request) =>
    Object.keys(headers).filter((name) => request.headers[name]),
  );
  expect(leaked).toEqual([]);
});
