import fs from "node:fs";
import { attempt, pack, RAFT, scratch } from "testkit";
import { expect, test } from "vitest";

/** A console on Windows: a terminal that shows only what goes through `process.stdout`, and that `fstat` may not know. */
const CONSOLE = `
  const fs = require("fs");
  fs.fstatSync = () => { throw new Error("EISDIR") };
  process.stdout.isTTY = true;
  process.stdout.write = (chunk, done) => fs.appendFile("screen", chunk, done);
`;

test("a terminal gets its text through process.stdout, and not through the descriptor", async () => {
  const cwd = scratch({ "console.cjs": CONSOLE, a: await pack([{ path: "d/é", content: "" }], { format: "raft" }) });
  const { status, text } = attempt(process.execPath, ["-r", "./console.cjs", RAFT, "list", "a", "--tree"], { cwd });
  expect([status, text]).toEqual([0, ""]);
  expect(fs.readFileSync(`${cwd}/screen`, "utf8")).toMatch(/└── .*é/);
});
