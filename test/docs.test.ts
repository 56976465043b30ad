// The manual's examples run as they are printed, and its links lead somewhere.
import fs from "node:fs";
import path from "node:path";
import { blocksOf, ROOT, raft, readPage, runExamples, testWith } from "testkit";
import { describe, expect, test } from "vitest";
import { flagsOf } from "../packages/cli/src/command-line/command.ts";
import { COMMANDS } from "../packages/cli/src/commands/index.ts";

const inRoot = (directory, pattern) => fs.readdirSync(path.join(ROOT, directory)).map((name) => pattern(name));
const pages = [
  ...inRoot(".", (name) => name),
  ...inRoot("docs", (name) => `docs/${name}`),
  ...inRoot("packages", (name) => `packages/${name}/README.md`),
].filter((page) => page.endsWith(".md"));

const proseOf = (page) => readPage(page).replace(/^```.*?^```$/gms, "");

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function isDead(page, link) {
  const [file, anchor] = link.split("#");
  const target = file ? path.join(path.dirname(page), file) : page;
  return !fs.existsSync(path.join(ROOT, target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
}

describe.each(pages)("%s", (page) => {
  test("its links and their anchors lead somewhere", () => {
    const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)/g)].map(([, link]) => link);
    expect(links.filter((link) => isDead(page, link))).toEqual([]);
  });

  const blocks = blocksOf(readPage(page));
  // The recipes need servers and uploads, which recipes.test.ts supplies.
  if (blocks.length === 0 || page === "docs/recipes.md") return;
  testWith("bash")("its examples do what it says", () => runExamples(blocks));
});

test("the README leads to every page", () => {
  const readme = readPage("README.md");
  expect(pages.filter((page) => page.startsWith("docs/") && !readme.includes(`(${page})`))).toEqual([]);
});

test("the table of formats is the registry's", () => {
  expect(readPage("docs/formats.md")).toContain(raft(["formats", "--markdown"]).text);
});

test("every flag is documented", () => {
  const manual = readPage("docs/cli.md") + readPage("docs/safety.md");
  const flags = Object.values(COMMANDS).flatMap((command) => Object.keys(flagsOf(command)));
  expect(flags.filter((flag) => !manual.includes(`--${flag}`))).toEqual([]);
});
