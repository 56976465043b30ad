import fs from "node:fs";
import { failureOf, pack, prose, raft, scratch, texts, unpack } from "testkit";
import { describe, expect, test } from "vitest";

const QUIET = { status: 0, stderr: "" };

describe("update", () => {
  const FILES = ["a.js", "a.js.map", "lib/b.js"].map((path) => ({ path, content: "old" }));

  test.each(["zip", "tar.gz"])("adds, replaces and removes in a %s, and passes over the archive", async (format) => {
    const cwd = scratch({ "b.js": "new", "c.js": "added", "c.js.tmp": "", archive: await pack(FILES, { format }) });
    const flags = ["--prefix", "lib", "--exclude", "*.tmp", "--remove", "*.map"];
    const { status, stderr } = raft(["update", "archive", ".", ...flags], { cwd });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^[^\n]*the archive itself[^\n]*\n$/)]);
    expect(Object.entries(await texts(`${cwd}/archive`))).toEqual([
      ["a.js", "old"],
      ["lib/b.js", "new"],
      ["lib/c.js", "added"],
    ]);
  });

  test.each([
    [["--remove", "b.js"], 1, 'nothing matches "b.js"'],
    [["missing"], 1, "no such file"],
    [["--exclude", "*.map"], 2, "--remove takes entries out"],
  ])("%j changes nothing", async (args, status, message) => {
    const bytes = await pack(FILES, { format: "zip" });
    const cwd = scratch({ archive: bytes });
    expect(raft(["update", "archive", ...args], { cwd })).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
    expect(Buffer.compare(fs.readFileSync(`${cwd}/archive`), bytes)).toBe(0);
  });
});

test("--format takes an ending, --prefix a directory and --store a pattern", async () => {
  const cwd = scratch({ "d/a.txt": prose(2000), "d/b.bin": prose(2000) });
  expect(raft(["create", "out", "d", "--format", "jar", "--prefix", "top", "--store", "*.bin"], { cwd })).toMatchObject(
    QUIET,
  );
  expect((await unpack(`${cwd}/out`)).filter(({ type }) => type === "file")).toMatchObject([
    { path: "top/d/a.txt", compression: "deflate" },
    { path: "top/d/b.bin", compression: "stored" },
  ]);
  expect(raft(["create", "other", "d", "--format", "tar.nope"], { cwd }).status).toBe(2);
});

describe("a password", () => {
  const env = { RAFT_PASSWORD: "secret" };

  test.each([[["--password", "secret"]], [["--encrypt"]], [["--encryption", "zipcrypto"]]])(
    "%j encrypts",
    async (flags) => {
      const cwd = scratch({ a: "one" });
      expect(raft(["create", "a.zip", "a", ...flags], { cwd, env })).toMatchObject(QUIET);
      expect(await failureOf(texts(`${cwd}/a.zip`))).toMatchObject({ code: "password" });
      expect(await texts(`${cwd}/a.zip`, { password: "secret" })).toEqual({ a: "one" });
    },
  );

  test("in the environment alone encrypts nothing, and brings no warning", async () => {
    const cwd = scratch({ a: "one" });
    expect(raft(["create", "a.zip", "a"], { cwd, env })).toMatchObject(QUIET);
    expect(raft(["convert", "a.zip", "b.zip"], { cwd, env })).toMatchObject(QUIET);
    expect(await texts(`${cwd}/b.zip`)).toEqual({ a: "one" });
  });

  test.each([[["a.tar", "--password", "secret"]], [["a.zip", "--encrypt"]]])("%j writes nothing", (args) => {
    const cwd = scratch({ a: "one" });
    expect(raft(["create", ...args, "a"], { cwd }).status).toBe(2);
    expect(fs.readdirSync(cwd)).toEqual(["a"]);
  });
});
