// raft grep beside GNU grep on the same files.
import fc from "fast-check";
import { attempt, flipped, pack, RAFT, raft, run, scratch, testWith } from "testkit";
import { expect, test } from "vitest";
import { matcherOf } from "../src/commands/grep/matcher.ts";

const numbered = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join("");
const FILES = {
  "a.txt": "one\nTwo words\n\ntwo\nnetwork\na.b*c\naxb\nÉté été\nlast two",
  empty: "",
  "dos.txt": "two\r\nthree\r\n",
  latin1: Buffer.from("two\ncaf\xe9 two\nend\n", "latin1"),
  "binary.o": "two\0two\nthree\0",
  // Longer than a block, with lines that lie across blocks.
  "long.log": numbered(30_000, (i) => (i % 4099 < 2 ? `two ${i} ${"é".repeat(i * 3)}` : `line ${i} abab`)),
};

testWith("grep", "tar")(
  "the output and the exit status are GNU grep's",
  () => {
    const cwd = scratch(FILES);
    run("tar", ["czf", "x.tgz", ...Object.keys(FILES)], { cwd });
    for (const args of [
      ["two"],
      ["-inw", "two"],
      ["-c", "two"],
      ["-vc", "two"],
      ["-vn", "[lnt]"],
      ["-lx", "two"],
      ["-L", "three"],
      ["-an", "two"],
      ["-I", "two"],
      ["-q", "three"],
      ["absent"],
      ["-F", "a.b*"],
      ["-i", "ÉTÉ\\>"],
      ["-e", "one", "-e", "axb\nthree"],
      ["-nE", "-C2", "^(two [0-9]|one)"],
      ["-n", "-B9000", "^two 2"],
      ["-A1", "-B0", "line 9*9 "],
      ["\\(ab\\)\\1 *$", "-c"],
      ["-c", ""],
      ["-E", "(a"],
    ]) {
      const [ours, theirs] = [
        raft(["grep", ...args, "x.tgz"], { cwd }),
        attempt("grep", [...args, ...Object.keys(FILES)], { cwd }),
      ];
      const binaries = ({ stderr }) => stderr.match(/\S+: binary file matches/g);
      expect([args, ours.status, binaries(ours)]).toEqual([args, theirs.status, binaries(theirs)]);
      expect(Buffer.compare(ours.stdout, theirs.stdout), args.join(" ")).toBe(0);
    }
  },
  60_000,
);

const { expression } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { depthSize: "small", maxDepth: 3 },
    fc.constantFrom("a", "b", "B", "abb", "é", " ", ".", "[ab]", "[^a]", "[[:alpha:]]", "\\w", "\\W", "\\."),
    tie("expression").map((inner) => `(${inner})`),
  ),
  piece: fc
    .tuple(tie("atom"), fc.constantFrom("", "", "", "*", "+", "?", "{2}", "{,2}", "{1,}"))
    .map((two) => two.join("")),
  branch: fc.array(tie("piece"), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join("")),
  expression: fc.array(tie("branch"), { minLength: 1, maxLength: 2 }).map((branches) => branches.join("|")),
}));
// Only at the ends: GNU grep misses some lines when an anchor is in a group that repeats.
const anchored = fc
  .tuple(fc.constantFrom("", "^", "\\<"), expression, fc.constantFrom("", "$", "\\b"))
  .map((parts) => parts.join(""))
  // It takes minutes over some that are longer.
  .filter(({ length }) => length < 40);

testWith("grep")(
  "random patterns select the lines that GNU grep does",
  async () => {
    const line = fc.string({ unit: fc.constantFrom("a", "b", "abb", "B", "é", "É", " ", ".", "😀"), maxLength: 6 });
    const input = Buffer.from(`${fc.sample(line, { seed: 1, numRuns: 200 }).join("\n")}\n`);
    const property = fc.asyncProperty(anchored, fc.boolean(), fc.boolean(), async (extended, isBasic, ignoresCase) => {
      const pattern = isBasic ? extended.replace(/[(){}|+?]/g, "\\$&") : extended;
      const matcher = await matcherOf([pattern], { dialect: isBasic ? "basic" : "extended", ignoresCase });
      const selected = [];
      matcher.each(input, (start, end) => selected.push(input.toString("utf8", start, end)) > 0);
      expect(selected.join("")).toBe(
        attempt("grep", [isBasic ? "-G" : "-E", ignoresCase ? "-ie" : "-e", pattern], { input }).text,
      );
    });
    await fc.assert(property, { seed: 24, numRuns: 150 });
  },
  60_000,
);

const grepIn = async (content, ...args) =>
  raft(["grep", ...args, "-"], { input: await pack([{ path: "f", content }], { format: "tar" }), timeout: 50_000 });

test("patterns that make a RegExp backtrack get their answer", async () => {
  expect(await grepIn(`${"a".repeat(500_000)}!\n`, "-cE", "^(a+)+$|(a*)*b|.*a.*a.*c")).toMatchObject({
    status: 1,
    text: "f:0\n",
  });
});

test("a pattern that may not mean what it seems to is told of", async () => {
  expect(await grepIn("7 d\n", "\\d")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('\\d stands for "d"'),
  });
  expect(await grepIn("a\n", "[[=a=]]")).toMatchObject({ status: 2, stderr: expect.stringContaining("not supported") });
});

test("a pattern with more states than are remembered still finds its lines", async () => {
  const bits = numbered(20_000, (i) => ((i * 2654435761) >>> 0).toString(2));
  expect((await grepIn(bits, "-cE", "1[01]{14}$")).text).toBe(`f:${bits.match(/1[01]{14}$/gm).length}\n`);
});

test("a line that is too long to keep is searched and counted", async () => {
  const content = `${"é".repeat(10_000_000)}x\nshort x\n`;
  expect((await grepIn(content, "-c", "^é*x$")).text).toBe("f:1\n");
  expect(await grepIn(content, "-n", "x")).toMatchObject({
    status: 0,
    text: "f:2:short x\n",
    stderr: "raft: note: f: a line that matches is too long to show\n",
  });
}, 60_000);

test("several archives are named, and a bad one gives status 2 without stopping the rest", async () => {
  const zip = await pack([{ path: "f", content: "needle\n".padEnd(400, "x") }], { format: "zip", level: 0 });
  const cwd = scratch({ "a.zip": zip, "bad.zip": flipped(zip, 300), "junk.zip": "junk" });
  const result = raft(["grep", "-l", "needle", "junk.zip", "bad.zip", "a.zip"], { cwd });
  expect(result).toMatchObject({ status: 2, text: "a.zip!/f\n" });
  expect(result.stderr).toMatch(/error: junk\.zip: not a .*error: bad\.zip!\/f: .*checksum/s);
});

testWith("script")("names are always escaped, and lines on a terminal", async () => {
  const cwd = scratch({ a: await pack([{ path: "x\n\x1b[2J", content: "\thi \x1b]0;t\x07\r\n" }], { format: "tar" }) });
  expect(raft(["grep", "hi", "a"], { cwd }).text).toBe("x\\n\\x1b[2J:\thi \x1b]0;t\x07\r\n");
  const { text } = attempt("script", ["-qec", `node ${RAFT} grep hi a`, "/dev/null"], { cwd, env: { NO_COLOR: "1" } });
  expect(text).toBe("x\\n\\x1b[2J:\thi \\x1b]0;t\\x07\r\n");
});
