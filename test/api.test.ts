// The public API is a promise. Any change to it shows here; `npm test -- -u` accepts one.
import fs from "node:fs";
import { ROOT } from "testkit";
import { expect, test } from "vitest";
import { flagsOf } from "../packages/cli/src/command-line/command.ts";
import { COMMANDS } from "../packages/cli/src/commands/index.ts";
import { declarationsIn, exportsOf, undocumentedIn } from "./support/declarations.ts";

const TYPES = `${ROOT}/dist/types`;

const entryPoints = fs
  .readdirSync(TYPES)
  .filter((name) => name.endsWith(".d.ts") && fs.existsSync(`${ROOT}/dist/node/${name.replace(".d.ts", ".js")}`))
  .sort()
  .map((name) => ({ name, names: exportsOf(`${TYPES}/${name}`).sort() }));
const exported = new Set(entryPoints.flatMap(({ names }) => names));

test("every public name has a doc comment", () => {
  expect(undocumentedIn(TYPES, exported)).toEqual([]);
});

test("the API report is current", async () => {
  const exports = entryPoints.map(({ name, names }) => {
    const path = name.replace(".d.ts", "").replace(/^(format|filter)-/, "$1s/");
    return `raft-archive${path === "index" ? "" : `/${path}`}\n  ${names.join("\n  ")}`;
  });
  const declarations = declarationsIn(TYPES, exported);
  const commands = Object.entries(COMMANDS).map(([name, command]) => {
    const flags = Object.entries(flagsOf(command)).map(([flag, { short, value }]) =>
      [`--${flag}`, short && `-${short}`, value].filter(Boolean).join(" "),
    );
    return `raft ${name} ${command.operands}`.trim() + flags.map((flag) => `\n  ${flag}`).join("");
  });
  const report = ["# Exports", ...exports, "# Declarations", ...declarations, "# Commands", ...commands].join("\n\n");
  await expect(`${report}\n`).toMatchFileSnapshot("api-report.txt");
});
