// The manual's recipe for editing a tree as one text, on a copy of this repository.
import fs from "node:fs";
import { attempt, RAFT, ROOT, readPage, run, scratch, testWith } from "testkit";
import { expect } from "vitest";

const EDITS = {
  "docs/architecture.md": ["\n## Packages\n", "\nA new paragraph, with é.\n\n## Packages\n"],
  "CONTRIBUTING.md": ["# Contributing\n", "# Help\n"],
  "packages/format-raft/src/writer.ts": ["\nconst SIGNATURE = ", "\nconst FIRST_LINES = "],
};

const EDITOR = String.raw`
const fs = require("node:fs");
let text = fs.readFileSync(process.argv[2], "utf8");
for (const [name, [old, fresh]] of Object.entries(${JSON.stringify(EDITS)})) {
  const start = text.indexOf("\n\n" + name + "\n");
  text = text.slice(0, start) + text.slice(start).replace(old, fresh);
}
text = text.replace(/\nturbo\.json\n\d+\n[^]*?\n}\n\n\n/, "\n");
fs.writeFileSync(process.argv[2], text + "docs/new page.md\n?\n# New\n\n\n");
`;

testWith("git", "bash")(
  "a tree is packed, edited, repaired and patched",
  () => {
    const root = scratch({ "editor.cjs": EDITOR, "repo/node_modules/ignored.js": "" });
    const cwd = `${root}/repo`;
    const git = (...args) => run("git", args, { cwd }).text;
    run(
      process.execPath,
      [RAFT, "create", `${root}/tree.tar`, ".", "--ignore-file", ".gitignore", "--exclude", ".git"],
      { cwd: ROOT },
    );
    run(process.execPath, [RAFT, "extract", `${root}/tree.tar`], { cwd });
    git("init", "-q");
    git("add", ".");

    const [, recipe] = /^```sh\n(.*?)^```/ms.exec(readPage("docs/editing.md"));
    const env = { EDITOR: `${process.execPath} ${root}/editor.cjs`, PAGER: "cat" };
    const { status, stderr } = attempt("bash", ["-c", `raft() { "${process.execPath}" "${RAFT}" "$@"; }\n${recipe}`], {
      cwd,
      env,
    });

    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^raft: warning: left out \d+ files .*test\/released\/.*\n$/),
    ]);
    expect(fs.readFileSync(`${root}/before.raft`, "utf8")).not.toContain("\nnode_modules/ignored.js\n");
    expect(git("diff", "--name-only").trim().split("\n")).toEqual([...Object.keys(EDITS), "turbo.json"].sort());
    for (const [name, edit] of Object.entries(EDITS))
      expect(fs.readFileSync(`${cwd}/${name}`, "utf8")).toBe(readPage(name).replace(...edit));
    expect([fs.existsSync(`${cwd}/turbo.json`), fs.readFileSync(`${cwd}/docs/new page.md`, "utf8")]).toEqual([
      false,
      "# New\n",
    ]);
  },
  120_000,
);
