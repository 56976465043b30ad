// Whether time stays linear in the entries, and memory flat in their size.
import fs from "node:fs";
import { RAFT, race, shell, table } from "./measure.js";

export function scaling({ cwd, match }) {
  const counts = [10_000, 100_000];
  for (const count of counts) {
    const entries = Array.from({ length: count }, (_, i) => `f${i}\n5\nhello\n\n`);
    fs.writeFileSync(`${cwd}/${count}.raft`, `RAFT/1\n\n${entries.join("")}`);
  }
  const row = table("Ten times the entries", [
    "Format",
    "Write 100,000 (s)",
    "× 10,000",
    "Read 100,000 (s)",
    "× 10,000",
  ]);
  const formats = shell(`${RAFT} formats --json`)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  for (const { name, read } of formats.filter(
    (one) => one.kind === "format" && one.write && one.name !== "raw" && one.name.includes(match),
  )) {
    const cells = (command) => {
      const [few, many] = race(Object.fromEntries(counts.map((count) => [count, command(count)])), { cwd, rounds: 1 });
      return [many.wall.toFixed(2), (many.wall / few.wall).toFixed(1)];
    };
    const writing = cells((count) => `${RAFT} convert ${count}.raft ${count}.out --format ${name} --overwrite`);
    row([
      name,
      ...writing,
      ...(read ? cells((count) => `${RAFT} ${name === "mtree" ? "list" : "test"} ${count}.out`) : ["", ""]),
    ]);
  }
}

export function memory({ cwd }) {
  shell("truncate -s 5G huge", cwd);
  const row = table("One entry of 5 GiB", ["Job", "Wall (s)", "Peak (MiB)"]);
  const jobs = [
    "create huge.tar.gz huge",
    "convert huge.tar.gz huge.zip",
    "convert huge.zip huge.raft.gz",
    "test huge.raft.gz",
  ];
  for (const job of jobs) {
    const [{ wall, memory: peak }] = race({ raft: `${RAFT} ${job}` }, { cwd, rounds: 1 });
    row([`raft ${job}`, wall.toFixed(1), peak.toFixed(0)]);
  }
  shell("unzip -tq huge.zip && rm huge*", cwd);
}
