// Runs the examples of the README and docs/. The blocks of one page run in order, in one directory.
//   ```js       a program; each "// → text" comment is a line that it prints
//   ```console  "$ " commands, each followed by what it prints
import fs from "node:fs";
import path from "node:path";
import { transformSync } from "esbuild";
import { attempt, RAFT, ROOT, raft, scratch, testWith } from "testkit";
import { describe, expect, test } from "vitest";
import { flagsOf } from "../packages/cli/src/command-line/command.ts";
import { COMMANDS } from "../packages/cli/src/commands/index.ts";

const inRoot = (directory, pattern) => fs.readdirSync(path.join(ROOT, directory)).map((name) => pattern(name));
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...inRoot("docs", (name) => `docs/${name}`),
  ...inRoot("packages", (name) => `packages/${name}/README.md`),
].filter((page) => page.endsWith(".md"));
const read = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const blocksOf = (page) =>
  [...read(page).matchAll(/^```(js|console)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

function runProgram(cwd, text) {
  fs.writeFileSync(`${cwd}/example.mjs`, transformSync(text, { target: "node20" }).code);
  const printed = [...text.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join("");
  expect(attempt("node", ["example.mjs"], { cwd })).toMatchObject({ status: 0, stderr: "", text: printed });
}

function runCommands(cwd, text) {
  for (const [, command, printed] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
    const result = attempt("bash", ["-c", `raft() { node ${RAFT} "$@"; }; exec 2>&1; ${command}`], {
      cwd,
      env: { TZ: "UTC" },
    });
    expect(`$ ${command}\n${result.text.trimEnd()}`).toBe(`$ ${command}\n${printed.trimEnd()}`);
  }
}

describe.each(pages)("%s", (page) => {
  test("its links lead somewhere", () => {
    const links = [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) => link);
    expect(links.filter((link) => !fs.existsSync(path.join(ROOT, path.dirname(page), link)))).toEqual([]);
  });

  if (blocksOf(page).length === 0) return;

  testWith("bash")("its examples do what it says", () => {
    const cwd = scratch({
      "site.zip": fs.readFileSync(`${ROOT}/examples/site.zip`),
      "node_modules/raft-archive": { link: ROOT },
    });
    for (const { language, text } of blocksOf(page)) (language === "js" ? runProgram : runCommands)(cwd, text);
  });
});

test("the table of formats is the registry's", () => {
  expect(read("docs/formats.md")).toContain(raft(["formats", "--markdown"]).text);
});

test("every flag is documented", () => {
  const manual = read("docs/cli.md") + read("docs/safety.md");
  const flags = Object.values(COMMANDS).flatMap((command) => Object.keys(flagsOf(command)));
  expect(flags.filter((flag) => !manual.includes(`--${flag}`))).toEqual([]);
});
