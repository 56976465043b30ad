import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import * as zipJs from "@zip.js/zip.js";
import { create, failureOf, openArchive, pack, scratch, texts, update } from "testkit";
import { describe, expect, onTestFinished } from "vitest";
import yauzl from "yauzl";
import { agree, testRows, tree } from "./rows.ts";

/** A zip of the tree, with files of these names at its end. */
async function zipOfTree(...more) {
  const file = `${scratch()}/a.zip`;
  await create(file, ".", { cwd: tree() });
  await update(file, { add: more.map((path) => ({ path, content: "x" })) });
  return file;
}

async function pathsOf(entries) {
  const paths = [];
  for await (const { path, fileName, filename } of entries)
    paths.push(path ?? (fileName ?? filename).replace(/\/$/, ""));
  return paths;
}

/** Both list the same names, and both refuse a name that leads upwards. */
const opening = (namesOf, entriesOf) => async (there, here) => {
  const list = async (side, file) =>
    pathsOf(side === there ? entriesOf(await side(await namesOf(file))) : await side(await namesOf(file)));
  const file = await zipOfTree();
  expect(await agree(there, here, (side) => list(side, file))).toContain("app/[id].js");
  for (const name of ["../up", "app/../../up", "..\\up", "C:/up"]) {
    const hostile = await zipOfTree(name);
    await failureOf(list(there, hostile));
    expect(await failureOf(list(here, hostile))).toMatchObject({ code: "unsafe-path" });
  }
  expect(await list(here, await zipOfTree("/top"))).toContain("top");
};

describe("yauzl", () => {
  const opened = (namesOf) => opening(namesOf, (zip) => zip.eachEntry());

  /** What a row makes of each entry that `wanted` takes. */
  async function eachEntry(there, here, wanted, observe = (value) => value) {
    const file = await zipOfTree();
    return agree(there, here, async (side, isTheirs) => {
      const zip = await (isTheirs ? yauzl.openPromise(file) : openArchive(file));
      const seen = [];
      for await (const entry of isTheirs ? zip.eachEntry() : zip) {
        if (wanted.test(entry.path ?? entry.fileName)) seen.push(await observe(await side({ zip, entry })));
      }
      return seen;
    });
  }

  const FILES = /\.(txt|js|md|env)$/;

  testRows(
    "yauzl",
    { yauzl },
    {
      "yauzl.openPromise": opened((file) => ({ file })),
      "yauzl.fromBufferPromise": opened((file) => ({ bytes: fs.readFileSync(file) })),
      "yauzl.fromFdPromise": opened((file) => {
        const fd = fs.openSync(file);
        onTestFinished(() => fs.closeSync(fd));
        return { fd };
      }),
      "yauzl.fromRandomAccessReaderPromise": opened((file) => {
        const bytes = fs.readFileSync(file);
        const reader = new yauzl.RandomAccessReader();
        reader._readStreamForRange = (start, end) => Readable.from([bytes.subarray(start, end)]);
        return {
          reader,
          size: bytes.length,
          readAt: (position, length) => bytes.subarray(position, position + length),
        };
      }),
      async "for await"(there, here) {
        const file = await zipOfTree();
        await agree(there, here, async (side, isTheirs) => {
          const entries = [];
          await side({
            zip: await (isTheirs ? yauzl.openPromise(file) : openArchive(file)),
            use: (one) => entries.push(one),
          });
          return pathsOf(entries);
        });
      },
      async "zip.openReadStreamPromise"(there, here) {
        expect(await eachEntry(there, here, FILES, text)).toContain("content of .env");
      },
      "[entry.fileName": (there, here) =>
        eachEntry(there, here, FILES, ([path, size, time]) => [path, size, time.getTime()]),
      async "entry.fileName.endsWith"(there, here) {
        expect(new Set(await eachEntry(there, here, /./))).toEqual(new Set([true, false]));
      },
    },
  );
});

describe("zip.js", () => {
  zipJs.configure({ useWebWorkers: false });
  const { BlobReader, BlobWriter, TextReader, TextWriter, ZipReader, ZipWriter } = zipJs;
  const blobOf = (file) => new Blob([fs.readFileSync(file)]);
  const entriesIn = (blob) => new ZipReader(new BlobReader(blob)).getEntries();

  async function serve(file) {
    const bytes = fs.readFileSync(file);
    const server = http.createServer((request, response) => {
      const [, from = "0", to = ""] = /(\d*)-(\d*)/.exec(request.headers.range ?? "") ?? [];
      const start = from ? Number(from) : Math.max(bytes.length - Number(to), 0);
      const part = bytes.subarray(start, from && to ? Number(to) + 1 : undefined);
      const range = `bytes ${start}-${start + part.length - 1}/${bytes.length}`;
      const headers = { "Accept-Ranges": "bytes", "Content-Length": part.length, "Content-Range": range, ETag: '"a"' };
      response.writeHead(request.headers.range ? 206 : 200, headers).end(part);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => server.close().closeAllConnections());
    return `http://127.0.0.1:${server.address().port}/a.zip`;
  }

  /** As both libraries read it. */
  async function contentsOf(blob, password) {
    const [entry, ...rest] = await entriesIn(blob);
    const theirs = { [entry.filename]: await entry.getData(new TextWriter(), { password }) };
    expect([await texts(blob, { password }), rest]).toEqual([theirs, []]);
    return [theirs, entry.encrypted, entry.zipCrypto];
  }

  const encrypting = (isWeak) => async (there, here) => {
    const written = await agree(there, here, async (side, isTheirs) => {
      const options = await side({ password: "secret" });
      if (!isTheirs)
        return contentsOf(
          new Blob([await pack([{ path: "a", content: "x" }], { format: "zip", ...options })]),
          "secret",
        );
      const zip = new ZipWriter(new BlobWriter(), options);
      await zip.add("a", new TextReader("x"));
      return contentsOf(await zip.close(), "secret");
    });
    expect(written).toEqual([{ a: "x" }, true, isWeak]);
  };

  testRows(
    "zip.js",
    { ...zipJs },
    {
      "new ZipReader(new BlobReader": opening(
        (file) => ({ blob: blobOf(file) }),
        (entries) => entries,
      ),
      "new ZipReader(new HttpRangeReader": opening(
        async (file) => ({ url: await serve(file) }),
        (entries) => entries,
      ),
      async "entry.getData"(there, here) {
        const bytes = Buffer.from(await pack([{ path: "a", content: "café" }], { format: "zip", level: 0 }));
        const read = async (side, blob) =>
          side({ entry: side === there ? (await entriesIn(blob))[0] : await (await openArchive(blob)).next() });
        expect(await agree(there, here, (side) => read(side, new Blob([bytes])))).toBe("café");
        bytes[bytes.indexOf("caf")] ^= 1;
        for (const side of [there, here])
          expect((await failureOf(read(side, new Blob([bytes])))).message).toMatch(/CRC|checksum|signature/i);
      },
      "zip = new ZipWriter(writable": (there, here) =>
        agree(there, here, async (side) => {
          const { readable, writable } = new TransformStream();
          const written = new Response(readable).blob();
          await side({ zip: undefined, writable, path: "app/[id].js", blob: new Blob(["café"]) });
          return contentsOf(await written);
        }),
      "zip = new ZipWriter(new BlobWriter": (there, here) =>
        agree(there, here, async (side) => contentsOf(await side({ zip: undefined, path: ".env", text: "café" }))),
      "{ password }": encrypting(false),
      "{ password, zipCrypto": encrypting(true),
    },
  );
});
