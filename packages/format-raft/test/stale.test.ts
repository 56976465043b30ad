import fs from "node:fs";
import { PassThrough } from "node:stream";
import { compress, extract, failureOf, inChunks, join, openArchive, prose, scratch, textOf, texts } from "testkit";
import { describe, expect, test } from "vitest";

const around = (size, content, rest = "src/b.js\n6\ntwo();\n\n") =>
  `RAFT/1\n\nfirst\n2\n1\n\n\na.js\n${size}\n${content}\n\n${rest}`;
const LONG = textOf(prose(100_000));

const STALE = [
  ["three bytes deleted", around(9, "one();")],
  ["two bytes deleted", around(8, "one();")],
  ["as many deleted as the next name has", around(16, "one();")],
  ["one more than that", around(17, "one();", "src/b.js\n3\n12\n\n\n")],
  ["all deleted", around(3, "")],
  ["text added", around(6, "one(); more();")],
  ["a line added", around(6, "one();\nmore();")],
  ["a paragraph added", around(6, "one();\n\nmore();")],
  ["a line added that is too long for a name", around(1, "x".repeat(70_000))],
  ["text added to an empty file", around(0, "one();")],
  ["bytes deleted from a long file", around(LONG.length + 3, LONG)],
  ["bytes added to a long file", around(LONG.length - 3, LONG)],
  ["two bytes deleted from the last file", around(8, "one();", "")],
  ["more deleted from the last file", around(20, "one();", "")],
  ["text added to the last file", around(3, "one();", "")],
];

const list = async (input) => {
  for await (const _ of await openArchive(input));
};

describe.each([
  ["a file", async (text) => join(text)],
  ["a stream", async (text) => inChunks(join(text), [text.length > 999 ? 4099 : 7])],
  ["gzip", (text) => compress(join(text), "gzip")],
])("a stale size in %s", (kind, input) => {
  test.each(STALE)("%s: it fails, and leaves no wrong file", async (_, text) => {
    const [directory, errors] = [scratch(), []];
    const error = await failureOf(extract(await input(text), directory, { onError: (one) => errors.push(one) }));
    expect([errors, fs.readdirSync(directory)]).toEqual([[], ["first"]]);
    expect(`${error.entry} ${error.message}`).toContain("a.js");
    if (error.code !== "limit") expect(error.hint).toContain("raft repair");
    if (kind !== "a stream") expect(error.message).toMatch(/on line \d/);
    expect((await failureOf(list(await input(text)))).entry).toBe(error.entry);
  });
});

test.each([
  [around(9, "one();"), "the size on line 9 runs into the next name"],
  [
    around(6, "one();\n\nmore();\nend"),
    'the size "end" is not plain decimal digits on line 13 (after the entry "a.js")',
  ],
])("%j names its line", async (text, message) => {
  expect((await failureOf(list(join(text)))).message).toBe(message);
});

test.each([
  ["a newline added at the end", around(6, "one();\n"), "one();"],
  ["one byte deleted from a text file", around(8, "one();\n"), "one();\n\n"],
])("%s is a warning", async (_, text, content) => {
  const warnings = [];
  expect((await texts(join(text), { onWarning: (one) => warnings.push(one) }))["a.js"]).toBe(content);
  expect(warnings).toEqual([
    { code: "stale-size", entry: "a.js", message: expect.stringMatching(/line 9.*raft repair/) },
  ]);
});

test.each(["c", "c\n", "c\n12", "c\n?\nnew\n\n"])(
  "the entry before the unfinished header %j is whole",
  async (rest) => {
    const directory = scratch();
    expect((await failureOf(extract(join(around(6, "one();", rest)), directory))).entry).toBe("c");
    expect(fs.readFileSync(`${directory}/a.js`, "utf8")).toBe("one();");
  },
);

test("a stale record gives no link", async () => {
  const record = "raft-archive metadata 1\npath: l\ntype: symlink\ntarget: a-longer-name\n";
  const directory = scratch();
  await failureOf(extract(join(`RAFT/1\n\n.raft-meta\n${record.length - 5}\n${record}\n\n`), directory));
  expect(fs.readdirSync(directory)).toEqual([]);
});

test("an entry of a live stream is read before the next is sent", async () => {
  const stream = new PassThrough();
  stream.write(`RAFT/1\n\nquestion\n600\n${"?".repeat(600)}\n\n`);
  const lengths = [];
  for await (const entry of await openArchive(stream)) {
    lengths.push((await entry.text()).length);
    if (lengths.length === 1) stream.end("more\n1\n!\n\n");
  }
  expect(lengths).toEqual([600, 1]);
});
