// Runs the rows of docs/moving.md as they are printed.
import fs from "node:fs";
import { Readable } from "node:stream";
import { readPage, scratch } from "testkit";
import { expect, test } from "vitest";
import * as ours from "../../packages/raft-archive/src/index.ts";

const AsyncFunction = (async () => {}).constructor;

/** A cell as a function of its free names. What it assigns to them can be read from `names` afterwards. */
function compile(cell, library) {
  const code = cell.slice(1, -1).replaceAll("\\|", "|");
  const body = /^for |; /.test(code) ? code : `return (${code})`;
  const run = new AsyncFunction("library", "names", `with (library) with (names) { ${body} }`);
  return (names = {}) => run(library, names);
}

/** One test for each row under `heading`. `cases` has them by the start of the first cell, in the page's order. */
export function testRows(heading, theirs, cases) {
  const section = readPage("docs/moving.md").split(`\n## ${heading}\n`)[1].split("\n## ")[0];
  const rows = [...section.matchAll(/^\| (`.*?`) \| (`.*?`) \|/gm)].map(([, there, here]) => [there, here]);
  const starts = Object.keys(cases);
  test("each row has a test", () => {
    expect(section.match(/^\|/gm).length - 2).toBe(starts.length);
    expect(rows.map(([there], index) => there.slice(1, 1 + starts[index]?.length))).toEqual(starts);
  });
  for (const [index, [there, here]] of rows.entries()) {
    test(there, () => cases[starts[index]](compile(there, theirs), compile(here, { ...ours, Readable })));
  }
}

/** Runs both sides, holds them to the same result, and returns that. */
export async function agree(there, here, observe) {
  const expected = await observe(there, true);
  expect(await observe(here, false)).toEqual(expected);
  return expected;
}

export const OLD = new Date("2020-02-02T02:02:02Z");

export function tree() {
  const names = `.env .hidden.txt .git/notes.txt a.txt b.md build/out.txt docs/build/page.txt docs/.draft.txt docs/c.txt
    app/[id].js app/i.js app/[slug]/page.js app/s/page.js`.split(/\s+/);
  const root = scratch({
    ...Object.fromEntries(names.map((name) => [name, `content of ${name}`])),
    empty: null,
    "docs/link": { link: "c.txt" },
  });
  fs.linkSync(`${root}/b.md`, `${root}/docs/twin.md`);
  fs.chmodSync(`${root}/docs/.draft.txt`, 0o464);
  fs.chmodSync(`${root}/app/i.js`, 0o775);
  for (const name of names) fs.utimesSync(`${root}/${name}`, OLD, OLD);
  return root;
}
