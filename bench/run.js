// pnpm bench [SECTION... | all] [--rounds N] [--match TEXT] [--no-peers] [--detail] [--tree DIR] [--entries N]
// Prints Markdown tables. docs/performance.md explains the method.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { browser } from "./browser.js";
import { codecs, solid } from "./codecs.js";
import { index, lookup } from "./entering.js";
import { memory, scaling } from "./growth.js";
import { realTree } from "./inputs.js";
import { files, large, tiny, tree } from "./jobs.js";
import { BUN, shell } from "./measure.js";
import { stalls, startup } from "./responsiveness.js";
import { warm } from "./warm.js";

/** Those that docs/performance.md shows. */
const MAIN = { tree, tiny, warm, index, lookup, startup, stalls, browser };
const SECTIONS = { ...MAIN, large, files, scaling, memory, codecs, solid };
const TOOLS = ["bsdtar", "pigz", "libdeflate-gzip", "igzip", BUN, "xz", "7z", "/usr/bin/time"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "5" },
    match: { type: "string", default: "" },
    "no-peers": { type: "boolean", default: false },
    detail: { type: "boolean", default: false },
    entries: { type: "string", default: "300000" },
    tree: { type: "string" },
  },
});
const names = positionals.includes("all")
  ? Object.keys(SECTIONS)
  : positionals.length > 0
    ? positionals
    : Object.keys(MAIN);

function stop(message) {
  console.error(message);
  process.exit(2);
}

if (!names.every((name) => name in SECTIONS)) stop(`The sections are: ${Object.keys(SECTIONS).join(", ")}, or all.`);
const needed = names.includes("browser") ? [...TOOLS, "chromium"] : TOOLS;
const missing = needed.filter((tool) => !shell(`command -v ${tool} || true`));
if (missing.length > 0) stop(`The benchmark needs ${missing.join(", ")}. .ci/run installs them.`);

const cwd = fs.mkdtempSync(path.join(fs.existsSync("/dev/shm") ? "/dev/shm" : os.tmpdir(), "raft-bench-"));
process.on("exit", () => fs.rmSync(cwd, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

const bsdtar = shell("bsdtar --version").split(" - ")[0];
console.log(
  `${os.availableParallelism()} cores (${os.cpus()[0].model.trim()}), Node ${process.version}, ${bsdtar}, ${values.rounds} rounds`,
);
realTree(cwd, values.tree && path.resolve(process.env.INIT_CWD ?? ".", values.tree));
const { match, detail } = values;
const settings = { cwd, match, detail, rounds: Number(values.rounds), entries: Number(values.entries) };
for (const name of names) await SECTIONS[name]({ ...settings, peers: !values["no-peers"] });
console.error(`\nThat took ${Math.round(process.uptime())} s.`);
