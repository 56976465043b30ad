// Large extractions share their small files with a second thread, which only the built command has.
import fs from "node:fs";
import { pack, raft, scratch, snapshot } from "testkit";
import { expect, test } from "vitest";

const mtime = new Date(1e12);
const filler = (name, count) =>
  Array.from({ length: count }, (_, i) => ({ path: `${name}/${i % 7}/${i}`, content: `${i}`, mode: 0o660, mtime }));

/** Each step depends on a file that was accepted just before it, and so may still be on its way. */
const dependent = (n) => [
  { path: `${n}/twice`, content: "first" },
  { path: `${n}/twice`, content: "second" },
  { path: `${n}/target`, content: "shared" },
  { path: `${n}/twin`, type: "hardlink", linkTarget: `${n}/target` },
  { path: `${n}/becomes`, content: "a file" },
  { path: `${n}/becomes/inner`, content: "a directory" },
  { path: `${n}/full/secret`, content: "stays inside" },
  { path: `${n}/full`, linkTarget: "../../outside" },
  { path: `${n}/${"x".repeat(300)}`, content: "too long a name" },
];

test("two threads give the tree and the errors that one gives", async () => {
  const rounds = Array.from({ length: 40 }, (_, n) => [...filler(`f${n}`, 120), ...dependent(n)]);
  const cwd = scratch({
    archive: await pack([...filler("start", 3000), ...rounds.flat()], { format: "tar" }),
    outside: null,
  });
  const [one, two] = ["1", "2"].map((threads) => {
    const { status, stderr } = raft(["extract", "archive", "-C", threads, "--threads", threads, "--json"], { cwd });
    return { status, errors: stderr.trim().split("\n").sort(), tree: snapshot(`${cwd}/${threads}`, ["mode", "nlink"]) };
  });
  expect(two).toEqual(one);
  expect([two.status, two.errors.length, fs.readdirSync(`${cwd}/outside`)]).toEqual([1, 80, []]);
  expect([fs.readFileSync(`${cwd}/2/39/twice`, "utf8"), fs.statSync(`${cwd}/2/f39/0/0`).mtime]).toEqual([
    "second",
    mtime,
  ]);
});
