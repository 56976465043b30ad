import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath } from "node:url";

// This variable makes every Node process parse a file of certificates first, which is no part of any job.
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;

const beside = (name) => `"${fileURLToPath(new URL(name, import.meta.url))}"`;

export const BUN = beside("../.ci/tools/node_modules/@oven/bun-linux-x64/bin/bun");
export const script = (name, runtime = "node") => `${runtime} ${beside(name)}`;
export const RAFT = script("../dist/raft.js");

export function shell(command, cwd, environment = env) {
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", command], {
    cwd,
    env: environment,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return stdout;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Times one whole process. GNU time supplies the CPU time and peak memory. */
function timeOnce(command, cwd) {
  const start = performance.now();
  shell(`exec /usr/bin/time -o .time -f '%U %S %M' sh -c "$TIMED" >.stdout`, cwd, { ...env, TIMED: command });
  const wall = (performance.now() - start) / 1000;
  const [user, system, kibibytes] = fs.readFileSync(`${cwd}/.time`, "utf8").trim().split(" ").map(Number);
  return { wall, cpu: user + system, memory: kibibytes / 1024 };
}

/**
 * Runs the contenders in turn, round after round, so that a slow spell of the machine hits them all.
 * Each writes to ./out, after `prepare` has run untimed. `check` sees each contender's first result and returns its
 * size. Those that `runsOnce` names take part in the first round only. A `ratio` is the median over the rounds, of a
 * contender's time to the first one's.
 */
export function race(contenders, { cwd, rounds, check, prepare, runsOnce }) {
  const results = Object.entries(contenders).map(([name, command]) => ({ name, command, runs: [] }));
  for (let round = 0; round < rounds; round++) {
    for (const result of results.filter(({ name }) => round === 0 || !runsOnce?.(name))) {
      shell(`rm -rf out && mkdir out && ${prepare?.(result.name) ?? ":"}`, cwd);
      result.runs.push(timeOnce(result.command, cwd));
      if (round === 0) result.size = check?.(result.name);
    }
  }
  shell("rm -rf out", cwd);
  const [yardstick] = results;
  return results.map(({ name, size, runs }) => {
    const ratio = median(runs.map((run, round) => run.wall / yardstick.runs[round].wall));
    const [wall, cpu, memory] = ["wall", "cpu", "memory"].map((field) => median(runs.map((run) => run[field])));
    return { name, size, ratio, wall, cpu, memory };
  });
}

export const megabytes = (bytes) => (bytes === undefined ? "" : (bytes / 1e6).toFixed(2));

/** Prints a Markdown table's head, and returns a function that prints one row. */
export function table(title, columns) {
  const row = (cells) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  row(columns);
  row(columns.map(() => "---"));
  return row;
}
