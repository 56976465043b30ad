import http from "node:http";
import { noise, openArchive, prose, sameBytes } from "testkit";
import { expect, onTestFinished, test } from "vitest";
import { buildZip } from "./build.ts";
import { node } from "./platforms.ts";

const BULK = noise(30_000);
const MEMBERS = Array.from({ length: 400 }, (_, i) =>
  i % 2 ? { name: `f${i}`, content: BULK } : { name: `f${i}`, content: prose(i, i), method: 8 },
);
MEMBERS[101].content = new Uint8Array(5 << 20);
const ARCHIVE = buildZip(MEMBERS);

/** Serves the archive on loopback, and notes each range that is asked for. */
async function serve() {
  const ranges = [];
  const server = http.createServer((request, response) => {
    response.setHeader("etag", '"1"');
    if (!request.headers.range) return response.end(ARCHIVE);
    const [start, last] = request.headers.range.match(/\d+/g).map(Number);
    ranges.push({ start, length: last + 1 - start });
    response.writeHead(206, { "content-range": `bytes ${start}-${last}/${ARCHIVE.length}` });
    response.end(ARCHIVE.subarray(start, last + 1));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return { url: `http://127.0.0.1:${server.address().port}/a.zip`, ranges };
}

const transferred = (ranges) => ranges.reduce((total, { length }) => total + length, 0);

test("one entry over HTTP takes the directory and that entry, by look-up or in a loop", async () => {
  const { url, ranges } = await serve();
  await using archive = await openArchive(url);
  expect(await (await archive.get("f200")).bytes()).toEqual(MEMBERS[200].content);
  expect(ranges).not.toEqual([]);
  expect(transferred(ranges.splice(0))).toBeLessThan(50_000);
  for await (const entry of await openArchive(url)) if (entry.path === "f200") await entry.bytes();
  expect(transferred(ranges)).toBeLessThan(50_000);
});

test("all entries are read in order, in large pieces", async () => {
  const reads = [];
  const blob = new Blob([ARCHIVE]);
  const slice = blob.slice.bind(blob);
  blob.slice = (start, end) => reads.push(start) && slice(start, end);
  const read = await node.entries(blob);
  expect(read.filter(({ content }, i) => sameBytes(content, MEMBERS[i].content))).toHaveLength(MEMBERS.length);
  const ofData = reads.slice(reads.findLastIndex((start) => start > ARCHIVE.length - 30_000) + 1);
  expect(ofData).toEqual(ofData.toSorted((a, b) => a - b));
  expect(ofData.length).toBeGreaterThan(5);
  expect(ofData.length).toBeLessThan(30);
});

test("entries can be read at once, twice and out of order", async () => {
  await using archive = await openArchive(ARCHIVE);
  const order = [398, 3, 101, 3, 0];
  const contents = await Promise.all(order.map(async (i) => (await archive.get(`f${i}`)).bytes()));
  expect(order.map((i, at) => sameBytes(contents[at], MEMBERS[i].content))).toEqual(order.map(() => true));
});

test.each([{ engine: "fflate" }, { threads: 1 }])("reading ahead gives the same with %o", async (options) => {
  const members = MEMBERS.slice(0, 20);
  const read = await node.entries(buildZip(members), options);
  expect(read.filter(({ content }, i) => sameBytes(content, members[i].content))).toHaveLength(20);
});
