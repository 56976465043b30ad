import fs from "node:fs";
import fc from "fast-check";
import { join, noise, pack, raft, registry, run, scratch, snapshot, testWith } from "testkit";
import { expect, test } from "vitest";
import { diffAsPatch } from "../src/internal.ts";

const lines = (count, prefix) => Array.from({ length: count }, (_, i) => `${prefix}${i}\n`).join("");

async function patchOf(first, second, options) {
  const chunks = [];
  await diffAsPatch(first, second, (chunk) => void chunks.push(Buffer.from(chunk)), { registry, ...options });
  return Buffer.concat(chunks);
}

/** Git must turn the first tree into the second, and back. */
async function expectGitToApply(before, after) {
  const [input, old] = [await patchOf(before, after), snapshot(before, ["mode"])];
  run("git", ["apply", "--allow-empty"], { cwd: before, input });
  expect(snapshot(before, ["mode"])).toEqual(snapshot(after, ["mode"]));
  run("git", ["apply", "--allow-empty", "--reverse"], { cwd: before, input });
  expect(snapshot(before, ["mode"])).toEqual(old);
}

testWith("git")("git applies every kind of change", async () => {
  const odd = ["a b", " a ", 'q"\\', "tab\t", "line\nbreak", "é\x1b[0m", "-", "x b/x"];
  const both = (content) => Object.fromEntries(odd.map((name) => [`odd/${name}`, content]));
  const before = scratch({
    ...both("old\n"),
    "no newline": "a\nb",
    crlf: "a\r\nb\r\nc\r\n",
    latin1: join("caf\xe9\n"),
    binary: noise(100_000),
    "gone/binary": join("\0"),
    "gone/em pty": "",
    emptied: "text\n",
    rewritten: lines(1500, "old"),
    link: { link: "a" },
    "to link": "text\n",
    "to directory": "text\n",
    run: "echo\n",
  });
  const after = scratch({
    ...both("new\n"),
    ...Object.fromEntries(odd.map((name) => [`new/${name}`, ""])),
    "no newline": "a\nb\n",
    crlf: "a\r\nB\nc\r\n",
    latin1: join("th\xe9\n"),
    binary: noise(70_001, 2),
    "new/binary": join("\0\x01"),
    emptied: "",
    rewritten: `${lines(1500, "new")}end`,
    link: { link: "b" },
    "to link": { link: "run" },
    "to directory/file": "text\n",
    run: "echo\n",
  });
  fs.chmodSync(`${after}/run`, 0o777 & ~process.umask());
  await expectGitToApply(before, after);
});

testWith("git")("a text too large to compare goes as a binary one", async () => {
  const text = "a line\n".repeat(1_300_000);
  await expectGitToApply(scratch({ log: text }), scratch({ log: `${text}more` }));
});

testWith("git")("git applies the patch between random texts", async () => {
  const text = fc.array(fc.constantFrom("a\n", "b\n", "c", "\n", "\r\n", "\r", "-- x\n", "\\ y\n", "@@\n"), {
    maxLength: 40,
  });
  const pairs = fc.sample(fc.tuple(text, text), 200);
  const tree = (side) => scratch(Object.fromEntries(pairs.map((pair, i) => [i, pair[side].join("")])));
  await expectGitToApply(tree(0), tree(1));
});

test("a patch has only the changed lines, from a stream too, and names what it cannot say", async () => {
  const text = lines(20, "");
  const cwd = scratch({
    "b.zip": await pack([{ path: "f", content: text.replace("9", "nine") }, { path: "d/" }], { format: "zip" }),
  });
  const input = await pack([{ path: "f", content: text }], { format: "tar" });
  expect(raft(["diff", "-", "b.zip", "--patch"], { cwd, input })).toMatchObject({
    status: 1,
    text: "diff --git a/f b/f\n--- a/f\n+++ b/f\n@@ -7,7 +7,7 @@\n 6\n 7\n 8\n-9\n+nine\n 10\n 11\n 12\n",
    stderr: expect.stringMatching(/d: .*an empty directory/),
  });
  expect(raft(["diff", "b.zip", "b.zip", "--patch"], { cwd })).toMatchObject({ status: 0, text: "" });
});

test("what was not packed is not removed from a directory, given the same flags", async () => {
  const cwd = scratch({ "d/.gitignore": "out\n", "d/out/x": "x", "d/a": "a\n", "d/logo": join("\0") });
  const flags = ["--ignore-file", ".gitignore", "--text-only"];
  raft(["create", "a.raft", "-C", "d", ".", ...flags], { cwd });
  expect(raft(["diff", "d", "a.raft", "--patch", ...flags], { cwd })).toMatchObject({ status: 0, text: "" });
});
