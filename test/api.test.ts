// The public API is a promise. Any change to it shows here; `npm test -- -u` accepts one.
import fs from "node:fs";
import { ROOT } from "testkit";
import { expect, test } from "vitest";
import { COMMANDS, flagsOf } from "../packages/cli/src/commands/index.ts";

const TYPES = `${ROOT}/dist/types`;

test("the API report is current", async () => {
  const files = fs
    .readdirSync(TYPES)
    .filter((name) => name.endsWith(".d.ts"))
    .sort()
    .map((name) => [name, fs.readFileSync(`${TYPES}/${name}`, "utf8")]);
  const entryPoints = files.filter(([name]) => fs.existsSync(`${ROOT}/dist/node/${name.replace(".d.ts", ".js")}`));
  const exports = entryPoints.map(([name, text]) => {
    const names = /^export \{ (.*) \};/m
      .exec(text)[1]
      .split(", ")
      .map((one) => one.split(" ").at(-1));
    const path = name.replace(".d.ts", "").replace(/^(format|filter)-/, "$1s/");
    return `raft-archive${path === "index" ? "" : `/${path}`}\n  ${names.sort().join("\n  ")}`;
  });
  const declarations = files
    .flatMap(([, text]) =>
      text.replace(/^\s*\/\*\*.*?\*\/\n|^(\/\/|import |export \{).*?\n/gms, "").split(/^(?=declare|interface|type)/m),
    )
    .map((declaration) => declaration.trim().replaceAll(/\$\d+/g, ""))
    .filter(Boolean)
    .sort();
  const commands = Object.entries(COMMANDS).map(([name, command]) => {
    const flags = Object.entries(flagsOf(command)).map(([flag, { short, value }]) =>
      [`--${flag}`, short && `-${short}`, value].filter(Boolean).join(" "),
    );
    return `raft ${name} ${command.operands}`.trim() + flags.map((flag) => `\n  ${flag}`).join("");
  });
  const report = ["# Exports", ...exports, "# Declarations", ...declarations, "# Commands", ...commands].join("\n\n");
  await expect(`${report}\n`).toMatchFileSnapshot("api-report.txt");
});
