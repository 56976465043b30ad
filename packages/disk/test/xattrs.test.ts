import fs from "node:fs";
import { attempt, create, extract, openTree, RAFT, ROOT, run, scratch, testWith } from "testkit";
import { expect, test } from "vitest";
import { extractAll, file, modeOf, read } from "./support.ts";

const dump = (cwd) => run("getfattr", ["-h", "-d", "-e", "hex", "d", "d/a", "d/l"], { cwd }).text;

function marked() {
  const cwd = scratch({ "d/a": "one", "d/l": { link: "a" } });
  run("setfattr", ["-n", "user.binary", "-v", "0x00ff0a3d", "d/a"], { cwd });
  run("setfattr", ["-n", "user.empty", "d/a"], { cwd });
  run("setfattr", ["-n", "user.é", "-v", "on a directory", "d"], { cwd });
  fs.chmodSync(`${cwd}/d/a`, 0o444);
  return cwd;
}

for (const tool of ["tar", "bsdtar"]) {
  testWith(
    tool,
    "setfattr",
    "getfattr",
  )(`extended attributes go to ${tool} and come from it`, async () => {
    const [cwd, ours, theirs] = [marked(), scratch(), scratch()];
    await create(`${cwd}/ours.tar`, "d", { cwd, xattrs: true });
    run(tool, ["--xattrs", "-xpf", "ours.tar", "-C", theirs], { cwd });
    run(tool, ["--xattrs", "-cf", "theirs.tar", "d"], { cwd });
    expect((await extract(`${cwd}/theirs.tar`, ours, { xattrs: true })).losses).toEqual({});
    expect(dump(cwd)).toContain("user.binary=0x00ff0a3d");
    expect([dump(ours), dump(theirs), modeOf(`${ours}/d/a`)]).toEqual([dump(cwd), dump(cwd), 0o444]);
  });
}

testWith("setfattr")("they are read only on request, and through a link only if that is followed", async () => {
  const cwd = marked();
  const namesOf = async (options) => {
    for await (const { xattrs } of await openTree("d/l", { cwd, ...options })) return [...(xattrs?.keys() ?? [])];
  };
  expect([await namesOf({ followLinks: true }), await namesOf({ xattrs: true })]).toEqual([[], []]);
  expect(await namesOf({ xattrs: true, followLinks: true })).toEqual(["user.binary", "user.empty"]);
});

testWith("getfattr")("one that the disk refuses costs neither the file nor the others", async () => {
  const cwd = scratch();
  const xattrs = new Map([
    ["no-such-space.a", new Uint8Array(1)],
    ["user.b", new Uint8Array([65])],
  ]);
  const { errors, messages } = await extractAll([{ ...file("a"), xattrs }], cwd, { xattrs: true });
  expect([errors, messages]).toEqual([
    [],
    [expect.stringMatching(/extended attributes of 1 entry: "no-such-space.a"/)],
  ]);
  expect([read(`${cwd}/a`), run("getfattr", ["--only-values", "-n", "user.b", "a"], { cwd }).text]).toEqual(["x", "A"]);
});

test("without the package, the error says what to install", () => {
  const cwd = scratch({ a: "" });
  // A copy of the command, with no node_modules above it.
  fs.cpSync(`${ROOT}/dist/cjs`, `${cwd}/dist/cjs`, { recursive: true });
  fs.copyFileSync(RAFT, `${cwd}/dist/raft.js`);
  const { status, stderr } = attempt(process.execPath, ["dist/raft.js", "create", "x.raft", "a", "--xattrs"], { cwd });
  expect([status, fs.readdirSync(cwd)]).toEqual([1, ["a", "dist"]]);
  expect(stderr).toContain("npm install @napi-rs/xattr");
});
