import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import {
  attempt,
  failureOf,
  inChunks,
  join,
  MemoryOutput,
  pack,
  raft,
  repair,
  run,
  scratch,
  testWith,
  texts,
  unpack,
} from "testkit";
import { describe, expect, test } from "vitest";

const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");
const framed = (files) =>
  `RAFT/1\n\n${files.map(([name, content, size = content.length]) => `${name}\n${size}\n${content}\n\n`).join("")}`;
const recounted = (files) => framed(files.map(([name, content]) => [name, content]));

async function mend(text, options, input = join) {
  const output = new MemoryOutput();
  const report = await repair(input(text), { output, ...options });
  return { ...report, text: latin1(output.bytes()) };
}

describe.each([
  ["seekable", join],
  ["a stream", (text) => inChunks(join(text), [5])],
])("%s", (_, input) => {
  test.each([
    [
      "a size that runs into the next name",
      [
        ["a", "one();", 9],
        ["src/b.js", "two();"],
      ],
    ],
    [
      "a size that runs past the next entries",
      [
        ["a", "one();", 50],
        ["b.js", "two();"],
        ["c.js", "3"],
        ["d.js", "four();"],
      ],
    ],
    [
      "an added paragraph",
      [
        ["a", "one\n\ntwo\n", 3],
        ["b", "x"],
      ],
    ],
    [
      "added blank lines",
      [
        ["a", "one\n\n\n", 4],
        ["b", "x\n", 1],
      ],
    ],
    [
      "an emptied file and a filled one",
      [
        ["a", "", 5],
        ["b", "now there is text", 0],
      ],
    ],
    ["two bytes deleted from the last file", [["a", "one", 5]]],
    [
      "entries typed by hand",
      [
        ["a", "one\n", "?"],
        ["b", "", "? "],
        ["c", "\n", "?"],
      ],
    ],
    [
      "lookalikes under a size that fits",
      [
        ["a", "x\n\nyear\n4\n2026\n\nRAFT/1\n\n\0"],
        ["b", "longer", 1],
      ],
    ],
    [
      "a column of numbers",
      [
        ["a", "1\n2\n3\n4\n5\n6\n7\n8\n", 6],
        ["b", "x"],
      ],
    ],
    [
      "a line that is too long for a name",
      [
        ["a", `${"x".repeat(65_538)}\nb\n5\nno header`, 3],
        ["c", "x"],
      ],
    ],
  ])("%s", async (_, files) => {
    expect((await mend(framed(files), {}, input)).text).toBe(recounted(files));
  });

  test.each([
    "RAFT/1\n",
    "RAFT/1\na\n3\none\nb\n4\ntwo\n",
    "\xef\xbb\xbfZARF/1 \n\na\n003 \none\n\t\nb\n0\n",
    `RAFT/1\n\na\n3\none\n\n${"\0".repeat(70_000)}RAFT/1\n\n123\n1\nx\n\n\0\0`,
  ])("a sound file stays as it is: %#", async (text) => {
    expect(await mend(text, {}, input)).toEqual({ changed: false, changes: [], text });
  });
});

test.each([
  ["before a joined file", "a\n#\none\n\nRAFT/1\n\nb\n1\nx\n\n", 3],
  ["before padding", "a\n#\none\n\n\0\0\0", 3],
  ["where an editor has trimmed the last blank lines", "a\n#\none\n", 4],
])("a size is counted %s", async (_, body, size) => {
  expect((await mend(`RAFT/1\n\n${body.replace("#", 1)}`)).text).toBe(`RAFT/1\n\n${body.replace("#", size)}`);
});

test.each([
  [
    "a lookalike that fits",
    [
      ["notes", "xx\n\nyear\n4\n2026", 14],
      ["b", "x"],
    ],
    "lines 7 and 8",
  ],
  [
    "a lookalike that does not",
    [
      ["notes", "Diary\n\nyear\n2026\nwas good\n", 20],
      ["b", "x"],
    ],
    "lines 7 and 8",
  ],
  [
    "a raft file within",
    [
      [
        "in.raft",
        framed([
          ["a.js", "one"],
          ["b.js", "two"],
          ["c.js", "three"],
        ]),
        48,
      ],
      ["b", "x"],
    ],
    "lines 7 and 8",
  ],
  [
    "a size that meets a line's end in numbers",
    [
      ["a", "1\n2\n3\n4\n5\n6\n7\n8\n", 5],
      ["b", "x"],
    ],
    "lines 8 and 9",
  ],
])("%s is refused, and the hint's size mends it", async (_, files, lines) => {
  const { code, message, hint } = await failureOf(mend(framed(files)));
  expect([code, message]).toEqual(["corrupt", expect.stringMatching(`size on line 4 .* ${lines} may be a header`)]);
  expect(hint).toMatch(new RegExp(`(or|is) ${files[0][1].length}\\b`));
});

test.each(["a\n2\none\nb\n4\ntwo\n\n", "a\n3\noneb\n4\ntwo\n\n", "a\n?\none\nb\n?\ntwo\n\n"])(
  "a header with no blank line above it is not swallowed: %j",
  async (body) => expect((await failureOf(mend(`RAFT/1\n\n${body}`))).hint).toContain("blank line"),
);

test("no cut file is made to look whole", async () => {
  const files = [
    ["a.txt", "one\ntwo\n"],
    ["b.txt", "three"],
  ];
  const text = framed(files);
  for (let length = 7; length < text.length; length++) {
    const result = await mend(text.slice(0, length)).catch((error) => error);
    expect(result.code ?? result.changed, `${length}`).toBeOneOf(["truncated", false]);
  }
});

test("CRLF is refused, undone or kept", async () => {
  const files = [
    ["a", "one\nmore\n", 4],
    ["b", "x"],
  ];
  const saved = framed(files).replaceAll("\n", "\r\n");
  expect((await failureOf(mend(saved))).hint).toContain("--crlf undo");
  expect((await mend(saved, { crlf: "undo" })).text).toBe(recounted(files));
  expect((await mend(recounted(files).replaceAll("\n", "\r\n"), { crlf: "undo" })).changed).toBe(true);
  expect(await texts(join((await mend(saved, { crlf: "keep" })).text), { crlf: "keep" })).toEqual({
    a: "one\r\nmore\r\n",
    b: "x",
  });
});

test("an edited record is mended like any content", async () => {
  const text = latin1(
    await pack(
      [
        { path: "l", linkTarget: "old" },
        { path: "f", content: "x" },
      ],
      { format: "raft" },
    ),
  );
  const [link] = await unpack(join((await mend(text.replace("old", "a/new/target"))).text));
  expect(link.linkTarget).toBe("a/new/target");
});

describe("random files", () => {
  const piece = fc.constantFrom("word", "two words ", "x = 1;", "\n", "\n\n", "\t", "\xc3\xa9", "\r\n", "\xff");
  const plain = fc.array(piece, { maxLength: 30 }).map((pieces) => pieces.join(""));
  const lookalike = fc.constantFrom(
    "\n\nyear\n2026\n",
    "\n\nf.txt\n3\nabc\n\n",
    "\n\nwhat\n?\n",
    "\nRAFT/1\n\n",
    "\n12\n",
    "\0\0",
  );
  const tricky = fc.array(fc.oneof(plain, lookalike), { maxLength: 6 }).map((parts) => parts.join(""));
  const edit = fc.record({ at: fc.nat(), removed: fc.nat(40), added: plain });
  const edited = (content, { at, removed, added }) => {
    const start = at % (content.length + 1);
    return content.slice(0, start) + added + content.slice(start + removed);
  };
  const named = (entries) => entries.map((entry, i) => [`dir/file-${i}.txt`, ...entry]);

  test("an untouched one stays the same, whatever it holds", () =>
    fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(fc.oneof(tricky, fc.uint8Array().map(latin1)))), async (entries) => {
        const text = framed(named(entries));
        expect(await mend(text)).toEqual({ changed: false, changes: [], text });
      }),
      { numRuns: 200 },
    ));

  test("edited contents come back, or it refuses, which is rare", async () => {
    const entry = fc.oneof(
      fc.tuple(tricky),
      fc.tuple(plain, edit).map(([content, change]) => [edited(content, change), content.length]),
    );
    const outcomes = [];
    await fc.assert(
      fc.asyncProperty(fc.array(entry, { minLength: 1, maxLength: 6 }), async (entries) => {
        const files = named(entries);
        const text = framed(files);
        // A stale size that happens to point at another boundary is sound raft, and nothing can tell.
        fc.pre(
          files.every(([name, content, size = content.length]) => {
            const end = text.indexOf(`${name}\n`) + `${name}\n${size}\n`.length + size;
            const isBoundary = /^\n(?:[ \t]*\n)*(?:[^\n]+\n(?:\d+|\?)\n|RAFT\/1\n|\0|[ \t]*$)/.test(text.slice(end));
            return (
              size === content.length ||
              !isBoundary ||
              (size < content.length && !text.slice(end, end + content.length - size).match(/[^\n]/))
            );
          }),
        );
        const result = await mend(text).catch((error) => error);
        outcomes.push(result.code);
        if (result.code) expect(result.message).toMatch(/line \d+ can be mended in two ways/);
        else expect(result.text).toBe(recounted(files));
      }),
      { numRuns: 400 },
    );
    expect(outcomes.filter(Boolean).length / outcomes.length).toBeLessThan(0.15);
  });
});

describe("the command", () => {
  const FILES = [
    ["a\x1b.js", "one();", 9],
    ["b.js", "two();\n", "?"],
  ];
  const REPORT = "a\\x1b.js: line 4: 9 -> 6\nb.js: line 8: ? -> 7\n";

  test("checks, replaces the file with its mode, and then leaves it alone", () => {
    const cwd = scratch({ "a.raft": framed(FILES) });
    const file = `${cwd}/a.raft`;
    fs.chmodSync(file, 0o600);
    expect(raft(["repair", file, "--check"])).toMatchObject({ status: 1, text: REPORT });
    expect(fs.readFileSync(file, "latin1")).toBe(framed(FILES));
    expect(raft(["repair", file])).toMatchObject({ status: 0, text: REPORT });
    const { mode, ino } = fs.statSync(file);
    expect([fs.readFileSync(file, "latin1"), mode & 0o777]).toEqual([recounted(FILES), 0o600]);
    expect(raft(["repair", file])).toMatchObject({ status: 0, text: "" });
    expect([fs.statSync(file).ino, fs.readdirSync(cwd)]).toEqual([ino, ["a.raft"]]);
  });

  test("is a filter, which prints nothing that it has refused", () => {
    expect(raft(["repair", "-"], { input: framed(FILES) })).toMatchObject({
      status: 0,
      text: recounted(FILES),
      stderr: REPORT,
    });
    expect(raft(["repair", "-"], { input: "RAFT/1\n\na\n9\none" })).toMatchObject({ status: 1, text: "" });
  });

  testWith("gzip", "xz")("keeps the filters, whatever the name says", async () => {
    const cwd = scratch({ a: run("xz", [], { input: run("gzip", [], { input: framed(FILES) }).stdout }).stdout });
    expect((await repair(`${cwd}/a`)).changes[0]).toEqual({ path: "a\x1b.js", line: 4, stated: 9, size: 6 });
    expect(attempt("sh", ["-c", "xz -dc a | gzip -dc"], { cwd }).text).toBe(recounted(FILES));
  });

  test("gives a large .raft.gz an index of the mended entries", () => {
    const files = [
      ["big", "line\n".repeat(500_000), 7],
      ["last", "end"],
    ];
    const cwd = scratch({ a: zlib.gzipSync(framed(files)) });
    expect(raft(["repair", "a"], { cwd }).status).toBe(0);
    expect(raft(["detect", "a"], { cwd }).text).toContain("indexed");
    expect([raft(["test", "a"], { cwd }).status, raft(["cat", "a", "last"], { cwd }).text]).toEqual([0, "end"]);
    expect(latin1(zlib.gunzipSync(fs.readFileSync(`${cwd}/a`))) === recounted(files)).toBe(true);
  });

  test("drops nothing that follows a gzip stream", async () => {
    const cwd = scratch({ a: join(zlib.gzipSync(framed(FILES)), "a signature") });
    expect((await failureOf(repair(`${cwd}/a`))).message).toContain("losing data");
  });

  test("leaves a damaged gzip, and another format, as they are", async () => {
    const cut = (await pack([{ path: "a", content: framed(FILES) }], { format: "raw", filters: ["gzip"] })).subarray(
      0,
      -3,
    );
    const cwd = scratch({ cut, tar: await pack([{ path: "a", content: "" }], { format: "tar" }) });
    expect((await failureOf(repair(`${cwd}/cut`))).code).toBe("truncated");
    expect((await failureOf(repair(`${cwd}/tar`))).code).toBe("unsupported");
    expect([fs.readdirSync(cwd), latin1(fs.readFileSync(`${cwd}/cut`))]).toEqual([["cut", "tar"], latin1(cut)]);
  });
});
