// The options that hold a stranger's archive to a rule.
import fs from "node:fs";
import { normalize } from "node:path";
import fc from "fast-check";
import { compress, unpack as entriesOf, failureOf, pack, raft, scratch } from "testkit";
import { describe, expect, test } from "vitest";
import { extract, openArchive, registry, unpack, update } from "../src/index.ts";

describe("safePaths", () => {
  const path = fc
    .array(fc.constantFrom("a", "a", "b", "..", ".", "", "c:", "..a"), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join("/"));
  const entry = fc.oneof(
    fc.record({ path, content: fc.constant("x"), type: fc.constant("file") }),
    fc.record({ path, type: fc.constant("directory") }),
    fc.record({ path, type: fc.constantFrom("symlink", "hardlink"), linkTarget: path.filter(Boolean) }),
  );

  test("refuses an archive just if extraction refuses one of its paths", async () => {
    const root = scratch();
    const lists = fc.sample(
      fc.array(
        entry.filter(
          ({ path, linkTarget }) => /[^/]/.test(path) && normalize(`/${path}/`) !== normalize(`/${linkTarget}/`),
        ),
        { minLength: 1, maxLength: 3 },
      ),
      200,
    );
    const link = { path: "a", type: "symlink", linkTarget: "/" };
    lists.push([link, { path: "a/b/c" }], [link, { path: "b", type: "hardlink", linkTarget: "a" }, { path: "b/c" }]);
    for (const [index, entries] of lists.entries()) {
      const archive = await pack(entries, { format: "tar" });
      const codes = [];
      await extract(archive, `${root}/${index}`, { onError: ({ code }) => codes.push(code) });
      const code = await entriesOf(archive, { safePaths: true }).then(
        () => undefined,
        (error) => error.code,
      );
      // After another failure, the disk no longer holds what the archive describes.
      if ((codes[0] ?? "unsafe-path") === "unsafe-path") expect(code, JSON.stringify(entries)).toBe(codes[0]);
    }
  });

  test.each(["zip", "tar", "7z", "cpio", "raft"])("holds for a loop, get and unpack of %s", async (format) => {
    const archive = await pack([{ path: "fine" }, { path: "x/../../up" }], { format: "tar" });
    const bytes = format === "tar" ? archive : await withName(format, "x/../../up");
    const options = { safePaths: true };
    const refusal = { code: "unsafe-path", entry: "x/../../up" };
    expect(await failureOf(entriesOf(bytes, options))).toMatchObject(refusal);
    expect(await failureOf(unpack(bytes, { ...options, exclude: "up" }))).toMatchObject(refusal);
    await using reader = await openArchive(bytes, options);
    expect(await failureOf(reader.get("x/../../up"))).toMatchObject(refusal);
  });

  const withName = (format, name) => pack([{ path: name, content: "x" }], { format });

  test("holds for an update, which copies what it does not read", async () => {
    const file = `${scratch({ "a.zip": await withName("zip", "../up") })}/a.zip`;
    expect(await failureOf(update(file, { safePaths: true }))).toMatchObject({ code: "unsafe-path" });
  });

  test("removes a leading slash, from a hard link's target too", async () => {
    const entries = [{ path: "//etc/a\udcff" }, { path: "/b", type: "hardlink", linkTarget: "/etc/a\udcff" }];
    const codes = [];
    const options = { safePaths: true, onWarning: ({ code }) => codes.push(code) };
    expect(await entriesOf(await pack(entries, { format: "gnutar" }), options)).toMatchObject([
      { path: "etc/a\udcff", rawPath: new Uint8Array(Buffer.from("etc/a\xff", "latin1")) },
      { path: "b", linkTarget: "etc/a\udcff" },
    ]);
    expect(codes).toContain("absolute-path");
  });
});

describe("formats", () => {
  test("refuses another format by name, before its reader loads", async () => {
    const unloadable = (format) => ({ ...format, loadReader: () => expect.unreachable() });
    const formats = registry.formats.map((format) => (format.name === "tar" ? format : unloadable(format)));
    const options = { formats: ["tar", "zip"], registry: { ...registry, formats } };
    const archiveAs = (format) => pack([{ path: "a" }], { format });
    expect([...(await unpack(await archiveAs("tar.xz"), options)).keys()]).toEqual(["a"]);
    for (const [input, name] of [
      [await archiveAs("7z"), "7z"],
      [await compress("text", "gzip"), "raw"],
    ]) {
      const message = expect.stringContaining(`the format is ${name}`);
      expect(await failureOf(unpack(input, options))).toMatchObject({ code: "unsupported", message });
    }
    expect(await failureOf(unpack(await archiveAs("tar"), { ...options, readAs: "raw" }))).toMatchObject({
      code: "unsupported",
    });
  });

  test.each(["tgz", "pax", ""])("does not take %j, which nothing is found as", async (formats) => {
    expect(await failureOf(unpack(await pack([], { format: "zip" }), { formats }))).toMatchObject({ code: "usage" });
  });

  test("is a list on the command line", async () => {
    const input = await pack([{ path: "a" }], { format: "tar" });
    expect(raft(["list", "-", "--formats", "zip,tar"], { input }).text).toBe("a\n");
    expect(raft(["list", "-", "--formats", "zip"], { input })).toMatchObject({ status: 1, text: "" });
  });
});

describe("limits.entrySize", () => {
  const limits = { entrySize: 1000 };
  const refusal = { code: "limit", hint: expect.stringContaining("--max-entry-size") };
  const filesOf = (...sizes) => sizes.map((size, n) => ({ path: `f${n}`, content: new Uint8Array(size) }));

  test.each(["zip", "tar.gz", "7z", "raft"])("holds each entry of %s, by its stated size", async (format) => {
    expect((await unpack(await pack(filesOf(1000, 1000), { format }), { limits })).size).toBe(2);
    const directory = scratch();
    const failure = await failureOf(extract(await pack(filesOf(1001), { format }), directory, { limits }));
    expect([failure, fs.readdirSync(directory)]).toMatchObject([{ ...refusal, entry: "f0" }, []]);
  });

  test("ends the reading once an entry of no stated size has passed it", async () => {
    const directory = scratch();
    const bomb = await compress(new Uint8Array(3_000_000), "gzip");
    expect(await failureOf(extract(bomb, directory, { limits, onError() {} }))).toMatchObject(refusal);
    expect(fs.readdirSync(directory)).toEqual([]);
  });

  test("holds for what is written", async () => {
    expect(await failureOf(pack(filesOf(1001), { format: "tar", limits }))).toMatchObject(refusal);
    const unsized = { path: "a", content: new Blob([new Uint8Array(1001)]).stream() };
    expect(await failureOf(pack([unsized], { format: "zip", limits }))).toMatchObject(refusal);
  });

  test("counts holes", async () => {
    const sparse = { path: "a", size: 5000, sparse: [{ offset: 0, length: 1 }], content: new Uint8Array(5000) };
    expect(await failureOf(unpack(await pack([sparse], { format: "pax" }), { limits }))).toMatchObject(refusal);
  });
});
