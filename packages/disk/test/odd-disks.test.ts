// Disks that refuse what others take, and paths that do not mean what they seem to.
import fs from "node:fs";
import {
  append,
  create,
  diff,
  extract,
  failureOf,
  noise,
  pack,
  RAFT,
  raft,
  run,
  scratch,
  snapshot,
  texts,
  update,
} from "testkit";
import { describe, expect, test } from "vitest";
import { archiveOf, extractAll, file, hardlink, modeOf, read, refuseCalls, symlink } from "./support.ts";

const mtime = new Date(1e12);
const TREE = [{ path: "d/" }, file("d/a", "one"), file("d/b", "two"), symlink("d/l", "a")].map((entry) => ({
  ...entry,
  mtime,
  mode: 0o1750,
  uid: process.getuid(),
  gid: process.getgid(),
}));

describe("a disk that refuses", () => {
  test.each([
    ["times", ["futimesSync", "lutimesSync"], {}, "warning", /time of 4 entries: refused; --no-times/, { mtime: 4 }],
    ["modes", ["fchmodSync", "chmodSync"], {}, "warning", /mode of 3 entries/, { mode: 3 }],
    ["exact modes", ["fchmodSync", "chmodSync"], { exactModes: true }, "error", /mode of 3 entries/, { mode: 3 }],
    ["owners", ["fchownSync", "lchownSync"], { owners: true }, "error", /owner of 4 entries/, { ownerIds: 4 }],
  ])("%s still gets every content, and says so once", async (_, calls, options, grade, message, losses) => {
    const root = scratch();
    refuseCalls(calls);
    const { errors, messages, report } = await extractAll(TREE, root, options);
    expect([read(`${root}/d/l`), read(`${root}/d/b`), messages]).toEqual([
      "one",
      "two",
      [expect.stringMatching(message)],
    ]);
    expect([errors.length > 0 ? "error" : "warning", report.losses]).toEqual([grade, losses]);
  });

  test("times is not asked with times: false", async () => {
    refuseCalls(["futimesSync", "lutimesSync"]);
    expect((await extractAll(TREE, scratch(), { times: false })).messages).toEqual([]);
  });

  test("an owner gets no set-id bits, which would be ours", async () => {
    const root = scratch();
    refuseCalls(["fchownSync"]);
    await extractAll([{ ...file("a"), mode: 0o6755, uid: 1234 }], root, {
      owners: true,
      setId: true,
      exactModes: true,
    });
    expect(modeOf(`${root}/a`)).toBe(0o755);
  });

  test("hard links gets copies, which count against the limits", async () => {
    const root = scratch();
    refuseCalls(["linkSync"]);
    const entries = [
      { ...file("a", "one"), mode: 0o750, mtime },
      symlink("l", "a"),
      hardlink("b", "a"),
      hardlink("m", "l"),
    ];
    const { errors, messages } = await extractAll(entries, root);
    const { a, b } = snapshot(root, ["mode", "mtimeNs"]);
    expect([b, fs.readlinkSync(`${root}/m`), errors]).toEqual([a, "a", []]);
    expect(messages).toEqual(["cannot make hard links, so 2 entries got a copy of the content: refused"]);
    expect((await failureOf(extract(await archiveOf(entries), scratch(), { limits: { totalSize: 5 } }))).code).toBe(
      "limit",
    );
  });

  test("modes and hard links can still be given an archive", async () => {
    const cwd = scratch({ a: "one", "old.tar": "" });
    refuseCalls(["fchmodSync", "linkSync"]);
    await create(`${cwd}/new.tar`, "a", { cwd });
    await create(`${cwd}/old.tar`, "a", { cwd, overwrite: true });
    expect([await texts(`${cwd}/new.tar`), await texts(`${cwd}/old.tar`)]).toEqual([{ a: "one" }, { a: "one" }]);
  });
});

test.each([
  [0o644, {}, 0o755],
  [0o600, {}, 0o700],
  [0o740, {}, 0o740],
  [0o644, { exactModes: true }, 0o644],
])("a directory that can be listed can be entered: %i with %j", async (mode, options, expected) => {
  const root = scratch();
  await extract(await pack([{ path: "d/", mode }, file("d/a")], { format: "zip" }), root, options);
  expect(modeOf(`${root}/d`)).toBe(expected);
});

describe("a path means what the system takes it to mean", () => {
  /** "link/.." is "real", and what lies beside "link" is a decoy. */
  async function arena() {
    const tar = await pack([file("a", "real")], { format: "tar" });
    const halves = {
      "real/v.tar.001": tar.subarray(0, 514),
      "real/v.tar.002": tar.subarray(514),
      "v.tar.002": noise(9),
    };
    const decoys = { "x.tar": "decoy", "x.tar.raft-lock": "", "tree/a": "decoy" };
    const root = scratch({
      "real/deep": null,
      link: { link: "real/deep" },
      "real/x.tar": tar,
      "real/tree/a": "real",
      ...halves,
      ...decoys,
    });
    const decoysNow = () => Object.entries(snapshot(root)).filter(([name]) => !name.startsWith("real"));
    return { root, up: `${root}/link/..`, before: decoysNow(), decoysNow };
  }

  test.each([
    ["create", (up) => create(`${up}/x.tar`, "tree", { cwd: up, overwrite: true }), { "tree/a": "real" }],
    ["append", (up) => append(`${up}/x.tar`, "tree", { cwd: up }), { a: "real", "tree/a": "real" }],
    ["update", (up) => update(`${up}/x.tar`, { add: { a: "new" } }), { a: "new" }],
  ])("to %s", async (_, call, expected) => {
    const { root, up, before, decoysNow } = await arena();
    await call(up);
    expect([await texts(`${root}/real/x.tar`), decoysNow()]).toEqual([expected, before]);
  });

  test("to volumes, diff and extract", async () => {
    const { root, up, before, decoysNow } = await arena();
    expect(await diff(`${up}/v.tar.001`, `${up}/tree`)).toEqual([]);
    await extract(`${up}/x.tar`, `${up}/out`);
    expect([read(`${root}/real/out/a`), decoysNow()]).toEqual(["real", before]);
    expect((await failureOf(extract(`${up}/x.tar`, `${root}/new/../tree`))).message).toMatch(/already exists/);
  });

  test("through a link that leads nowhere yet", async () => {
    const cwd = scratch({ a: "one", "x.tar": { link: "store/y.tar" }, store: null });
    await create(`${cwd}/x.tar`, "a", { cwd, overwrite: true });
    expect(await texts(`${cwd}/store/y.tar`)).toEqual({ a: "one" });
  });

  test("in a directory whose name is not UTF-8", async () => {
    const root = scratch({ "plain/a": "one", "plain/x.tar": "old" });
    fs.renameSync(`${root}/plain`, Buffer.from(`${root}/caf\xe9`, "latin1"));
    fs.symlinkSync(Buffer.from("caf\xe9", "latin1"), `${root}/link`);
    const cwd = `${root}/link`;
    expect(raft(["create", "x.tar", "a", "--overwrite"], { cwd }).stderr).toBe("");
    await append(`${cwd}/x.tar`, "a", { cwd, prefix: "again" });
    expect(await diff(`${cwd}/x.tar`, cwd, { exclude: ["x.tar", "again"] })).toEqual([]);
    const script = String.raw`d=$(printf 'caf\351'); "$0" "$1" extract "$d/x.tar" -C "$d/out"`;
    run("sh", ["-c", script, process.execPath, RAFT], { cwd: root });
    expect([read(`${cwd}/out/a`), fs.readdirSync(root).length]).toEqual(["one", 2]);
  });
});

test("after a killed append, the errors name a command that recovers the whole entries", async () => {
  const tar = await pack([file("a", "one"), file("b", "two"), file("c", noise(3000))], { format: "tar" });
  const name = "it's $mine.tar";
  const cwd = scratch({ [name]: tar.subarray(0, 4000), [`${name}.raft-lock`]: "", d: "" });
  const hintOfAppend = async () => (await failureOf(append(`${cwd}/${name}`, "d", { cwd }))).hint;
  const locked = await hintOfAppend();
  fs.rmSync(`${cwd}/${name}.raft-lock`);
  const command = /raft (extract .*)$/.exec(await hintOfAppend())[1];
  expect(locked).toContain(command);
  run("sh", ["-c", `"$0" "$1" ${command}; true`, process.execPath, RAFT], { cwd });
  expect([fs.readdirSync(`${cwd}/recovered`), read(`${cwd}/recovered/b`)]).toEqual([["a", "b"], "two"]);
});
