// What Wine cannot show, with Windows' ways in the place of this system's. test/windows has the rest.
import fs from "node:fs";
import { openTree, scratch } from "testkit";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { host, UNIX, WINDOWS } from "../src/system/host.ts";
import { extractAll, file, modeOf, read, refuseCalls, replaceCall, symlink, systemError } from "./support.ts";

beforeEach(() => void Object.assign(host, WINDOWS));
afterEach(() => void Object.assign(host, UNIX));

test.each(["a\\..\\b", "con", "dir/NUL.txt", "a:stream", "dot.", "what?"])("Windows forbids %s", (name) => {
  expect([WINDOWS.forbids(name), UNIX.forbids(name)]).toEqual([true, false]);
});

test.each([
  ["dir\\sub\\*.txt", "dir/sub/*.txt"],
  [".\\app\\[id].js", "./app/[id].js"],
  ["app\\\\[id\\].js", "app/\\[id\\].js"],
])("the pattern %s is %s", (typed, pattern) => {
  expect([WINDOWS.patternOf(typed), UNIX.patternOf(typed)]).toEqual([pattern, typed]);
});

describe("symbolic links", () => {
  test("get their type from the archive, and nothing outside is looked at", async () => {
    const root = scratch();
    const types = new Map();
    replaceCall("symlinkSync", (real, target, location, type) => {
      types.set(target, type);
      real(target, location);
    });
    const looked = [
      replaceCall("lstatSync", (real, ...args) => real(...args)),
      replaceCall("statSync", (real, ...args) => real(...args)),
    ];
    const targets = ["early", "late/sub", "0", "early/a", "missing", "elsewhere/", "../outside", "//host/share/x"];
    const marked = { ...symlink("marked", "C:/Users"), dosAttributes: 0x10 };
    const entries = [
      file("early/a"),
      ...targets.map((target, n) => symlink(`${n}`, target)),
      marked,
      file("late/sub/b"),
    ];
    expect((await extractAll(entries, root)).errors).toEqual([]);
    expect(Object.fromEntries(types)).toEqual({
      early: "dir",
      "late\\sub": "dir",
      0: "dir",
      "early\\a": "file",
      missing: "file",
      "elsewhere\\": "dir",
      "..\\outside": "file",
      "\\\\host\\share\\x": "file",
      "C:\\Users": "dir",
    });
    const paths = looked.flatMap((spy) => spy.mock.calls.map(([path]) => String(path)));
    expect(paths.filter((path) => !path.startsWith(root) || /outside|host/.test(path))).toEqual([]);
  });

  test("are stored with forward slashes, and files with neither owner nor odd modes", async () => {
    const cwd = scratch({ "d/l": { link: "..\\other\\a" }, "d/open": "", "d/shut": "" });
    fs.chmodSync(`${cwd}/d/open`, 0o666);
    fs.chmodSync(`${cwd}/d/shut`, 0o444);
    const found = [];
    for await (const { mode, uid, uname, linkTarget } of await openTree("d", { cwd }))
      found.push([mode, uid ?? uname ?? linkTarget]);
    expect(found).toEqual([
      [0o755, undefined],
      [0o777, "../other/a"],
      [0o644, undefined],
      [0o444, undefined],
    ]);
  });

  test("without the privilege are an error that names it, and the rest is extracted", async () => {
    const root = scratch();
    refuseCalls(["symlinkSync"]);
    const { errors, messages } = await extractAll([symlink("l", "a"), file("a")], root);
    expect([errors, fs.readdirSync(root)]).toEqual([["l io"], ["a"]]);
    expect(messages[0]).toMatch(/SeCreateSymbolicLinkPrivilege/);
  });
});

test.each([
  [3, [], "new"],
  [Infinity, ["a io"], "old"],
])("a read-only file that a scanner holds for %d tries", async (tries, expected, content) => {
  const root = scratch({ a: "old" });
  fs.chmodSync(`${root}/a`, 0o444);
  const pause = vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  let count = 0;
  replaceCall("renameSync", (real, from, to) => {
    if (!(modeOf(to) & 0o200) || count++ < tries) throw systemError("EPERM", "rename");
    real(from, to);
  });
  const { errors } = await extractAll([{ ...file("a", "new"), mode: 0o444 }], root, { overwrite: true });
  pause.mockRestore();
  expect([errors, read(`${root}/a`), modeOf(`${root}/a`), fs.readdirSync(root)]).toEqual([
    expected,
    content,
    0o444,
    ["a"],
  ]);
});
