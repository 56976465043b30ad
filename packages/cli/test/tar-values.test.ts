// The small languages in tar's flags, each beside the program whose language it is.
import fs from "node:fs";
import fc from "fast-check";
import { run, scratch, testWith, toUnixTime } from "testkit";
import { expect, test } from "vitest";
import { levelInEnvironment, parseModuleOptions, parseProgram } from "../src/front-ends/tar/values/compression.ts";
import { parseDate } from "../src/front-ends/tar/values/dates.ts";
import { parseModeChanges } from "../src/front-ends/tar/values/mode-changes.ts";
import { parseTransforms } from "../src/front-ends/tar/values/substitutions.ts";
import { silencedWarnings } from "../src/front-ends/tar/values/warnings.ts";

const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 16, numRuns });
const joined = (pieces, maxLength, separator = "") =>
  fc.array(pieces, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
const oneOf = (text) => fc.constantFrom(...text.split(" "));

// GNU tar brings the other GNU tools.
const withGnuTools = testWith("tar", "sed", "date", "chmod", "nproc");

withGnuTools("--transform renames as sed does", () => {
  const atom = fc.tuple(
    oneOf(String.raw`a b / . \. [ab] [^/] [[:digit:]] \(a\) \(b.\) + (`),
    oneOf(String.raw`  * \? \+ \{2\}`),
  );
  const expression = fc
    .tuple(
      oneOf(" ^"),
      joined(
        atom.map((parts) => parts.join("")),
        3,
      ),
      oneOf("  $"),
      joined(oneOf(String.raw`x & \& / \U& \u&`), 2),
      oneOf(" g 2 i"),
    )
    .map(([start, body, end, replacement, flags]) => `s,${start}${body}${end},${replacement},${flags}`);
  const cases = sample(fc.tuple(expression, joined(oneOf("a b A / . 1 + ("), 8)), 500);
  const script = cases.map(([text], i) => `${i + 1}${text}`).join("\n");
  const { text } = run("sed", [script], { input: cases.map(([, name]) => `${name}\n`).join("") });
  const lines = text.split("\n");
  expect(cases.map(([one, name]) => [one, name, parseTransforms([one])(name, "r")])).toEqual(
    cases.map((one, i) => [...one, lines[i]]),
  );
});

test.each([
  ["y/a/b/", "it must look like"],
  ["s/a/b", "three delimiters"],
  ["s/a/\\1/", "no group for \\1"],
  ["s/\\(a/b/", "unterminated group"],
  ["s/a/b/q", '"q" is not one of its flags'],
])("--transform %s is refused", (expression, message) => {
  expect(() => parseTransforms([expression])).toThrow(message);
});

withGnuTools("--mode changes modes as chmod does", () => {
  const clause = fc
    .tuple(oneOf("u g o a go ug"), oneOf("+ - ="), oneOf("r w x X rw rX s t u g "))
    .map((parts) => parts.join(""));
  const cases = sample(
    fc.tuple(fc.oneof(joined(clause, 3, ","), oneOf("644 0755 2750")), fc.nat(0o7777), fc.boolean()),
    60,
  );
  const cwd = scratch(Object.fromEntries(cases.map(([, , isDirectory], i) => [i, isDirectory ? null : ""])));
  for (const [i, [, mode]] of cases.entries()) fs.chmodSync(`${cwd}/${i}`, mode);
  run("sh", ["-ec", cases.map(([text], i) => `chmod ${text} ${i}`).join("\n")], { cwd });
  const ours = cases.map(([text, mode, isDirectory]) => [text, parseModeChanges(text, () => 0)(mode, isDirectory)]);
  expect(ours).toEqual(cases.map(([text], i) => [text, fs.statSync(`${cwd}/${i}`).mode & 0o7777]));
});

withGnuTools("dates are read as date reads them", () => {
  const dates =
    `@0|@1700000000.25|@-1.5|1970-01-01|2024-02-29 23:59|2019-01-01 00:00Z|UTC 2019-01-01|20240131|2024/01/31
    2024-01-31T12:00:00+05:30|2024-01-31 12:00:00.5 -0800|Wed, 31 Jan 2024 12:00:00 +0100|Wed Jan 31 12:00:00 UTC 2024
    31 January 2024|Jan 31, 2024 3:04 pm|2024-03-01 1 day ago|2024-01-31 00:00 UTC +2 weeks`.split(/\||\n */);
  const theirs = run("date", ["-f", "-", "+%s %N"], { input: dates.join("\n") })
    .text.trimEnd()
    .split("\n");
  const ours = dates.map((text) => Object.values(toUnixTime(parseDate(text))));
  expect(ours).toEqual(theirs.map((line) => line.split(" ").map(Number)));
});

test("git's own format is a date too", () => {
  expect(parseDate("Wed Jan 31 12:00:00 2024 -0500").toISOString()).toBe("2024-01-31T17:00:00.000Z");
});

test.each(["01/02/2024", "2023-02-29", "25:00", "soon", "2024-01-01 2024-01-02"])('"%s" is no date', (text) => {
  expect(parseDate(text)).toBeUndefined();
});

test.each([
  ["pigz -9n -p 4", { filters: ["gzip"], level: 9, threads: 4 }],
  ["/usr/bin/zstd --ultra -T0 --long=30 -19", { filters: ["zstd"], level: 19 }],
  ["'C:\\Program Files\\xz.exe' --threads 2 -6e", { filters: ["xz"], level: 6, threads: 2 }],
  ["lbzip2 --fast", { filters: ["bzip2"], level: 1 }],
])("-I %s chooses a filter and a level", (command, settings) => {
  expect(parseProgram(command, true)).toEqual(settings);
});

test.each([
  ["gpg -e", 'does not know the program "gpg"'],
  ["gzip | tee copy", 'cannot honour "|"'],
  ["zstd -D dictionary", 'cannot honour "-D"'],
  ["unzstd", "decompresses"],
])("-I %s is refused", (command, message) => {
  expect(() => parseProgram(command, true)).toThrow(message);
});

test("a level also comes from --options and the compressors' variables", ({ onTestFinished }) => {
  onTestFinished(() => void delete process.env.XZ_OPT);
  process.env.XZ_OPT = "-T0 -2e";
  expect([levelInEnvironment("xz"), parseModuleOptions(["zstd:compression-level=7"]).level]).toEqual([2, 7]);
});

test("--warning turns kinds off and on, the later keyword winning", () => {
  const silenced = (...keywords) => ["file-changed", "loss"].filter(silencedWarnings(keywords));
  expect([silenced("no-file-changed"), silenced("none", "file-changed"), silenced("none", "all")]).toEqual([
    ["file-changed"],
    ["loss"],
    [],
  ]);
  expect(() => silenced("no-typo")).toThrow('--warning cannot be "no-typo"');
});
