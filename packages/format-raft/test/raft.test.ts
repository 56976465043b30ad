import fc from "fast-check";
import {
  bytesOf,
  failureOf,
  fromUnixTime,
  inChunks,
  join,
  openArchive,
  pack,
  textOf,
  texts,
  toUnixTime,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../core/src/index.ts";

const BODY = "a\n3\none\n\nb\n4\ntwo\n\n\n";
const FILES = { a: "one", b: "two\n" };
const record = (lines) => `.raft-meta\n${lines.length + 24}\nraft-archive metadata 1\n${lines}\n\n`;
const write = async (entries, metadata) => textOf(await pack(entries, { format: "raft", metadata }));

describe.each([
  ["seekable", (text) => join(text)],
  ["one byte at a time", (text) => inChunks(join(text))],
])("reading, %s", (_, input) => {
  test.each([
    ["the plain form", `RAFT/1\n\n${BODY}`, []],
    ["one newline between entries", "RAFT/1\na\n3\none\nb\n4\ntwo\n", []],
    ["many blank lines", "RAFT/1\n\n\n\na\n3\none\n\n\n\nb\n4\ntwo\n\n\n\n\n", ["stale-size"]],
    ["nothing between entries", "RAFT/1\n\na\n3\noneb\n4\ntwo\n", ["missing-newline"]],
    ["the former name", `ZARF/1\n\n${BODY}`, []],
    ["a byte-order mark", `\xef\xbb\xbfRAFT/1\n\n${BODY}`, ["byte-order-mark"]],
    ["NUL padding", `RAFT/1\n\n${BODY}\0\0\0`, []],
    ["spaces after the first line and sizes", "RAFT/1 \n\na\n3 \none\n\nb\n4\t \ntwo\n", []],
    ["lines of spaces", "RAFT/1\n \na\n3\none\n\t\nb\n4\ntwo\n\n  \n ", []],
    ["spaces straight after a content", "RAFT/1\na\n3\none \nb\n4\ntwo\n", ["missing-newline"]],
    ["joined files with spaces", "RAFT/1\na\n3\none\nRAFT/1  \n\nb\n4\ntwo\n", []],
    ["joined files", "RAFT/1\n\na\n3\none\n\n\0\0RAFT/1\n\nRAFT/1\n\nb\n4\ntwo\n", []],
  ])("%s", async (_, text, expected) => {
    const warnings = [];
    expect(await texts(input(text), { onWarning: ({ code }) => warnings.push(code) })).toEqual(FILES);
    expect(warnings).toEqual(expected);
  });

  test.each([
    ["RAFT/2\n\n", "unsupported", /version "2"/],
    [`RAFT/1\n\n${BODY}RAFT/7\n\n`, "unsupported", /version "7"/],
    ["RAFT/1", "truncated", /truncated/],
    ["RAFT/1\r\n\r\n", "corrupt", /CRLF/],
    [`RAFT/1\n\n${BODY}c\r\n1\r\nx`, "corrupt", /CRLF/],
    ["RAFT/1 \r\n\r\n", "corrupt", /CRLF/],
    ["RAFT/1\r\ra\r", "corrupt", /CR alone/],
    ["\xff\xfeR\0A\0F\0T\0/\x001\0", "unsupported", /UTF-16/],
    ["\0R\0A\0F\0T\0/\x001", "unsupported", /UTF-16/],
    [`RAFT/1\n\n${BODY}\0\0c\n1\nx`, "corrupt", /NUL/],
    [`RAFT/1\n\nc\n${"9".repeat(20)}\n`, "corrupt", /too large/],
    [`RAFT/1\n\n${record("path: x\nmode: 0755\n")}`, "truncated", /between a metadata record and its file/],
    [`RAFT/1\n\n${record("path: x\nmode: 0755\n")}${BODY}`, "corrupt", /followed by "a"/],
    [`RAFT/1\n\n${record("path: a\nmode: rwx\n")}${BODY}`, "corrupt", /malformed mode/],
    [`RAFT/1\n\n${record("path: a\n").replace("data 1", "data 2")}`, "unsupported", /version 2/],
  ])("%j is refused", async (text, code, message) => {
    expect(await failureOf(unpack(input(text)))).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test.each(["c\n+1\nx", "c\n1e3\nx", "c\n 1\nx", "c\n", "c\n99\nx"])(
    "%j names the entry, the one before and the offset",
    async (end) => {
      const expected = {
        entry: "c",
        message: expect.stringContaining('after the entry "b"'),
        offset: expect.any(Number),
      };
      expect(await failureOf(unpack(input(`RAFT/1\n\n${BODY}${end}`)))).toMatchObject(expected);
      const skipping = async () => {
        for await (const _ of await openArchive(input(`RAFT/1\n\n${BODY}${end}`)));
      };
      expect(await failureOf(skipping())).toMatchObject(expected);
    },
  );

  test("a CRLF file is read either way on request", async () => {
    expect(await texts(input(`RAFT/1\n\n${BODY}`.replaceAll("\n", "\r\n")), { crlf: "undo" })).toEqual(FILES);
    expect(await texts(input("RAFT/1\r\n\r\na\r\n3\r\nx\r\n\r\n\r\n"), { crlf: "keep" })).toEqual({ a: "x\r\n" });
    expect(await texts(input("RAFT/1\n\na\n3\nx\r\n"), { crlf: "undo" })).toEqual({ a: "x\r\n" });
  });

  test.each([BODY, `\n${BODY}`, `${BODY}RAFT/1\n\n`])(
    "%j lacks the first line, and is read on request",
    async (text) => {
      const hint = expect.stringContaining("--read-as raft");
      expect(await failureOf(unpack(input(text)))).toMatchObject({ code: "unrecognised", hint });
      expect(await texts(input(text), { readAs: "raft" })).toEqual(FILES);
    },
  );

  test("spaces in a name stay, with a warning where they look typed", async () => {
    const warnings = [];
    const onWarning = ({ code, entry }) => warnings.push([code, entry]);
    const files = await texts(input("RAFT/1\n\n \n1\nx\n\na \n1\ny\n\nb \n1 \nz\n"), { onWarning });
    expect(files).toEqual({ " ": "x", "a ": "y", "b ": "z" });
    expect(warnings).toEqual([["trailing-space", "b "]]);
  });

  test("a name twice is listed twice, and legacy names are decoded on request", async () => {
    const entries = await unpack(input("RAFT/1\n\n\x8f\n0\n\n\x8f\n0\n"), { encoding: "cp866" });
    expect(entries.map(({ path }) => path)).toEqual(["П", "П"]);
  });
});

describe("writing", () => {
  test("plain files give plain raft, wherever their directories are listed", async () => {
    const directory = (path) => ({ path, type: "directory", mode: 0o755 });
    const file = (path) => ({ path, content: "x", mode: 0o644, mtime: new Date() });
    const entries = [directory("."), directory("d"), directory("e"), file("d/a"), file("e/f/b"), directory("e/f")];
    expect(await write(entries)).toBe("RAFT/1\n\nd/a\n1\nx\n\ne/f/b\n1\nx\n\n");
  });

  test("the default mode records what would change the tree", async () => {
    const entries = [
      { path: "empty/" },
      { path: "run", mode: 0o755, uid: 7, content: "" },
      { path: "link", linkTarget: "run" },
      { path: "two\nlines", content: "" },
    ];
    expect(await write(entries)).toBe(
      `RAFT/1\n\n${record("path: run\nmode: 0755\n")}run\n0\n\n\n${record("path: link\ntype: symlink\ntarget: run\n")}` +
        `${record("path: two\\x0alines\n")}two%0alines\n0\n\n\n${record("path: empty\ntype: directory\n")}`,
    );
  });

  test.each(["auto", "all", "none"])("a user's own .raft-meta survives in mode %s", async (metadata) => {
    for (const content of ["", "mine", "raft-archive metadata 1\npath: evil\ntype: directory\n"]) {
      const entries = [
        { path: ".raft-meta", content },
        { path: "RAFT/1", content: "x" },
      ];
      const read = await unpack(bytesOf(await write(entries, metadata)));
      expect(read.map((entry) => ({ path: entry.path.replace("./", ""), content: textOf(entry.content) }))).toEqual(
        entries,
      );
    }
  });

  test.each([{ path: "l", linkTarget: "x" }, { path: "empty/" }, { path: "a\u2028b" }])(
    "mode none refuses $path",
    async (entry) => {
      expect((await failureOf(write([entry], "none"))).code).toBe("unsupported");
      expect(textOf(await pack([entry], { format: "raft", metadata: "none", allowLoss: true }))).toBe("RAFT/1\n\n");
    },
  );

  test("unknown keys are kept", async () => {
    const original = `RAFT/1\n\n${record("path: l\ntype: symlink\ntarget: x\ncolour: deep blue\n")}`;
    expect(await write(await unpack(bytesOf(original)))).toBe(original);
  });

  test("mode all keeps every attribute, in lines that are valid UTF-8", async () => {
    const text = fc.oneof(
      fc.string({ unit: "binary" }),
      fc.uint8Array().map(decodeText),
      fc.constantFrom("path", " a: \\x41 ", "xattr.a"),
    );
    const map = (values) =>
      fc.array(fc.tuple(text, values), { minLength: 1, maxLength: 3 }).map((pairs) => new Map(pairs));
    const entry = fc.record({
      path: text.filter((path) => !path.endsWith("/")),
      mode: fc.nat(0o7777),
      uid: fc.maxSafeNat(),
      uname: text,
      comment: text,
      mtime: fc.tuple(fc.integer(), fc.nat(999_999_999)).map((parts) => fromUnixTime(...parts)),
      acl: fc.record({ access: text, nfs4: text }),
      xattrs: map(fc.uint8Array()),
      extra: map(text),
    });
    await fc.assert(
      fc.asyncProperty(entry, async (given) => {
        const bytes = await pack([given], { format: "raft", metadata: "all" });
        new TextDecoder("utf-8", { fatal: true }).decode(bytes);
        const [read] = await unpack(bytes);
        expect(read).toMatchObject(given);
        expect(toUnixTime(read.mtime)).toEqual(toUnixTime(given.mtime));
      }),
      { numRuns: 200 },
    );
  });
});
