import fs from "node:fs";
import { attempt, ROOT, run, testWith } from "testkit";
import { expect } from "vitest";
import { flagsOf } from "../src/command-line/command.ts";
import { COMMANDS } from "../src/commands/index.ts";

testWith("groff")("each man page is listed in the package, typesets cleanly and has every flag", () => {
  const pages = fs.readdirSync(`${ROOT}/dist/man`).map((name) => `dist/man/${name}`);
  expect(JSON.parse(fs.readFileSync(`${ROOT}/package.json`, "utf8")).man).toEqual(expect.arrayContaining(pages));
  expect(attempt("groff", ["-man", "-ww", "-z", ...pages], { cwd: ROOT })).toMatchObject({ status: 0, stderr: "" });
  for (const [name, command] of Object.entries(COMMANDS)) {
    const { text } = run("groff", ["-man", "-Tutf8", "-P-cbou", `dist/man/raft-${name}.1`], { cwd: ROOT });
    expect(Object.keys(flagsOf(command)).filter((flag) => !text.includes(`--${flag}`))).toEqual([]);
  }
});
