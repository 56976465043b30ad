import fs from "node:fs";
import zlib from "node:zlib";
import {
  attempt,
  flipped,
  fromUnixTime,
  noise,
  pack,
  RAFT,
  ROOT,
  raft,
  registry,
  run,
  scratch,
  snapshot,
  testWith,
} from "testkit";
import { describe, expect, test } from "vitest";
import { COMMANDS } from "../src/commands/index.ts";
import { progressLine } from "../src/terminal/progress.ts";

const mtime = fromUnixTime(1_600_000_000, 5);
const ENTRIES = [
  { path: "docs/", mode: 0o755, mtime },
  { path: "docs/a.md", content: "alpha", mode: 0o644, uid: 1, gid: 2, uname: "ann", mtime },
  { path: "docs/link", linkTarget: "a.md" },
  { path: "twin", type: "hardlink", linkTarget: "docs/a.md" },
  { path: "\x1b[2J\x9b\n\udcff", content: "" },
];
const sample = await pack(ENTRIES, { format: "raft", metadata: "all", filters: ["gzip"] });
const inSample = (...args) => raft(args, { cwd: scratch({ blob: sample }), env: { TZ: "UTC" } });

describe("list", () => {
  test("control characters and raw bytes are escaped", () => {
    expect(inSample("list", "blob").text).toBe("docs/\ndocs/a.md\ndocs/link\ntwin\n\\x1b[2J\\u009b\\n\\xff\n");
    expect(inSample("list", "blob", "--json").text).toMatch(/^[ -~\n]+$/);
  });

  test("--long and --tree", () => {
    expect(inSample("list", "blob", "-l", "docs").text.split("\n")).toEqual([
      "drwxr-xr-x  -                      -  2020-09-13 12:26  docs/",
      "-rw-r--r--  ann/2                5 B  2020-09-13 12:26  docs/a.md",
      "l?????????  -                      -  -                 docs/link -> a.md",
      "",
    ]);
    expect(inSample("list", "blob", "--tree", "docs").text).toBe("docs/\n├── a.md\n└── link -> a.md\n");
  });

  test("--json has the known fields, and --sha256 the digest", () => {
    expect(JSON.parse(raft(["list", "-", "*.md", "--json", "--sha256"], { input: sample }).text)).toEqual({
      path: "docs/a.md",
      type: "file",
      size: 5,
      mode: 0o644,
      mtime: "2020-09-13T12:26:40.000000005Z",
      uid: 1,
      gid: 2,
      uname: "ann",
      sha256: "8ed3f6ad685b959ead7022518e1af76cd816f8e8ec7ccdda1ed4018e8f2223f8",
    });
  });
});

test("cat prints contents, also through a hard link", () => {
  expect(inSample("cat", "blob", "twin")).toMatchObject({ status: 0, text: "alpha", stderr: "" });
  expect(inSample("cat", "blob", "docs/link")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('symlink to "a.md"'),
  });
});

test("detect goes on after a file that is no archive", () => {
  const result = raft(["detect", "page", "blob", "--json"], { cwd: scratch({ page: "<html>", blob: sample }) });
  expect([result.status, JSON.parse(result.text)]).toEqual([1, { file: "blob", format: "raft", filters: ["gzip"] }]);
  expect(result.stderr).toMatch(/page: .*HTML page/);
});

test("test names a damaged entry, and checks the others", async () => {
  const zip = await pack(
    [
      { path: "bad", content: noise(500) },
      { path: "good", content: "x" },
    ],
    { format: "zip" },
  );
  const result = raft(["test", "-"], { input: flipped(zip, 300) });
  expect([result.status, result.stderr]).toEqual([1, expect.stringMatching(/^raft: error: bad: .*checksum.*\n$/)]);
  expect(inSample("test", "blob")).toMatchObject({ status: 0, stderr: "blob: OK (raft + gzip, 5 entries, 5 B)\n" });
});

test("extract selects and strips, and diff exits 1 on a difference", () => {
  const cwd = scratch({ blob: sample });
  expect(
    raft(["extract", "blob", "docs", "-C", "out", "--strip-components=1", "--exclude", "link"], { cwd }).status,
  ).toBe(0);
  expect(fs.readdirSync(`${cwd}/out`)).toEqual(["a.md"]);
  raft(["extract", "blob", "-C", "all"], { cwd });
  expect(raft(["diff", "blob", "all"], { cwd })).toMatchObject({ status: 0, text: "" });
  fs.writeFileSync(`${cwd}/all/new`, "");
  expect(raft(["diff", "blob", "all"], { cwd })).toMatchObject({ status: 1, text: "+ new\n" });
});

test("losses take one line, which --quiet removes", () => {
  const { stdout, stderr } = inSample("convert", "blob", "-", "--format", "raft", "--filter", "gzip");
  expect(stderr).toBe(
    "raft: note: not kept in raft: modes (2), modification times (2), owner ids (1), owner names (1); --metadata all keeps them\n",
  );
  expect(String(zlib.gunzipSync(stdout))).toContain("docs/a.md\n5\nalpha");
  expect(inSample("convert", "blob", "x.raft", "-q").stderr).toBe("");
});

test.each([
  [[], 2, /Usage/],
  [["lst"], 2, /Did you mean list\?/],
  [["list"], 2, /ARCHIVE is missing/],
  [["list", "blob", "--jsno"], 2, /Did you mean --json\?/],
  [["test", "blob", "more"], 2, /unexpected argument/],
  [["convert", "blob", "-"], 2, /needs a format/],
  [["convert", "blob", "x.unknown"], 2, /does not tell a format/],
  [["convert", "blob", "x.rar"], 2, /read but not written/],
  [["convert", "blob", "x.tgz", "--level", "99"], 2, /levels 0 to 9/],
  [["list", "blob", "--encoding", "klingon"], 2, /unknown encoding/],
  [["list", "blob", "--max-entries", "many"], 2, /needs a number/],
  [["list", "none"], 1, /cannot open "none": no such file/],
  [["list", "."], 1, /is a directory/],
  [["list", "blob", "typo"], 1, /nothing matches "typo"/],
  [["list", "blob", "--max-entries", "2"], 1, /limit of 2 entries\n.*--max-entries/],
  [["convert", "blob", "blob", "--format", "tar"], 1, /already exists\n.*--overwrite/],
])("raft %j exits %i with no stack trace", (args, status, message) => {
  const result = inSample(...args);
  expect([result.status, result.stderr]).toEqual([status, expect.stringMatching(message)]);
  expect(result.stderr).not.toMatch(/^\s+at /m);
});

test("--version and --help", () => {
  expect(raft(["--version"]).text).toBe(
    `raft ${JSON.parse(fs.readFileSync(`${ROOT}/package.json`, "utf8")).version}\n`,
  );
  for (const name of Object.keys(COMMANDS)) expect(raft([name, "--help"]).text).toContain(`Usage: raft ${name}`);
});

test.each(["cat big.gz", "convert big.gz - --format tar"])("a closed pipe ends %s quietly", (command) => {
  const cwd = scratch({ "big.gz": zlib.gzipSync(new Uint8Array(20_000_000)) });
  expect(attempt("bash", ["-o", "pipefail", "-c", `node ${RAFT} ${command} | head -c 1`], { cwd })).toMatchObject({
    status: 0,
    stderr: "",
  });
});

test("--reproducible gives the same bytes whatever the times, owners and zone", () => {
  const tree = { "d/a": "one", "d/b": "two" };
  const [first, second] = [scratch(tree), scratch(tree)];
  for (const name of ["d", "d/a"]) fs.utimesSync(`${second}/${name}`, 5e8, 5e8);
  if (process.getuid() === 0) fs.chownSync(`${second}/d/b`, 1, 1);
  for (const { name } of registry.formats.filter((format) => format.loadWriter && !format.bare)) {
    const args = ["create", "-", "d", "--reproducible", "--format", name, "--metadata", "all"];
    const one = raft(args, { cwd: first, env: { TZ: "Asia/Tokyo" } });
    expect([
      name,
      one.status,
      Buffer.compare(one.stdout, raft(args, { cwd: second, env: { TZ: "America/Lima" } }).stdout),
    ]).toEqual([name, 0, 0]);
  }
  const input = raft(["create", "-", "d/a", "--reproducible", "--format", "tar"], {
    cwd: first,
    env: { SOURCE_DATE_EPOCH: "86400" },
  }).stdout;
  expect(JSON.parse(raft(["list", "-", "--json"], { input }).text).mtime).toBe("1970-01-02T00:00:00.000Z");
});

testWith("zip")("a password comes from a flag, a file as any editor saves it, or the environment", () => {
  const cwd = scratch({
    a: "secret",
    plain: "pw\n",
    windows: "\ufeffpw\r\n",
    wide: Buffer.from("\ufeffpw\r\n", "utf16le"),
  });
  run("zip", ["-P", "pw", "x.zip", "a"], { cwd });
  const cat = (args, env) => raft(["cat", "x.zip", ...args], { cwd, env });
  for (const file of ["plain", "windows", "wide"]) expect(cat(["--password-file", file]).text).toBe("secret");
  expect([cat(["--password", "pw"]).text, cat([], { RAFT_PASSWORD: "pw" }).text]).toEqual(["secret", "secret"]);
  expect([cat([]).stderr, cat(["--password", "no"]).stderr]).toEqual([
    expect.stringMatching(/password is required/),
    expect.stringMatching(/password/),
  ]);
});

test("the progress line has the share, the rate and the time left", () => {
  const progress = { entries: 3, path: "a", bytes: 40 * 2 ** 20, inputBytes: 25, inputSize: 100 };
  expect(progressLine(progress, 40)).toBe("██████░░░░░░░░░░░░░░░░░░  25%  40.0 MiB  1.0 MiB/s  2:00 left");
  expect(progressLine({ ...progress, inputSize: undefined }, 40)).toBe("40.0 MiB  1.0 MiB/s  3 entries");
});

testWith("script")("a terminal gets colour and a summary, and NO_COLOR removes the colour", () => {
  const cwd = scratch({ blob: sample });
  const onTerminal = (command, env) =>
    attempt("script", ["-qec", `node ${RAFT} ${command}`, "/dev/null"], { cwd, env: { TERM: "xterm", ...env } }).text;
  expect(onTerminal("list blob docs", { NO_COLOR: "" })).toContain("\x1b[34mdocs/");
  expect(onTerminal("extract blob docs/link -C out", { NO_COLOR: "1" })).toMatch(
    /^✓ Extracted 1 entry, 0 B, to out \([\d.]+ s\)\r\n$/,
  );
  expect(onTerminal("convert blob - --format raft -q")).not.toContain("\x1b");
  expect(onTerminal("convert blob - --format zip")).toContain("refusing to write a binary archive");
  expect(snapshot(`${cwd}/out`)).toEqual({ docs: "directory", "docs/link": "link a.md" });
});
