import fs from "node:fs";
import path from "node:path";
import { expect } from "vitest";
import { attempt, RAFT, ROOT, scratch } from "./system.ts";

export const readPage = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");

/** The fenced examples of a page's text that are programs or commands. */
export const blocksOf = (text) =>
  [...text.matchAll(/^```(js|console)\n(.*?)^```$/gms)].map(([, language, text]) => ({ language, text }));

/** The programs under a heading of docs/recipes.md. */
export function recipe(heading) {
  const section = readPage("docs/recipes.md")
    .split(/^## /m)
    .find((text) => text.startsWith(`${heading}\n`));
  return blocksOf(section).map(({ text }) => text);
}

/**
 * Runs the examples of one page in order, in one directory.
 *   ```js       a program; each "// → text" comment is a line that it prints
 *   ```console  "$ " commands, each followed by what it prints
 */
export function runExamples(blocks) {
  const cwd = scratch({
    "site.zip": fs.readFileSync(`${ROOT}/examples/site.zip`),
    "node_modules/raft-archive": { link: ROOT },
  });
  for (const { language, text, code = text } of blocks) {
    if (language === "js") runProgram(cwd, text, code);
    else runCommands(cwd, text);
  }
}

function runProgram(cwd, text, code) {
  fs.writeFileSync(`${cwd}/example.mjs`, code);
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
