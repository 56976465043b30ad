// How soon a command starts, and how long a call holds the event loop.
import fs from "node:fs";
import { RAFT, race, script, shell, table } from "./measure.js";

export function startup({ cwd }) {
  shell(`echo hello >one && for e in raft tar.gz zip; do ${RAFT} create --overwrite one.$e one; done`, cwd);
  const contenders = { "`node -e 0`": "node -e 0" };
  for (const extension of ["raft", "tar.gz", "zip"])
    contenders[`List a tiny .${extension}`] = `${RAFT} list one.${extension}`;
  const results = race(contenders, { cwd, rounds: 31 });
  const row = table("Start-up, in ms", Object.keys(contenders));
  row(results.map(({ wall }) => (wall * 1000).toFixed(0)));
}

export function stalls({ cwd, match }) {
  const stall = (args) => shell(`${script("stall.js")} ${args}`, cwd).trim();
  // The slow encoders get one package.
  const part = `tree/${fs.readdirSync(`${cwd}/tree`).at(-1)}`;
  const trees = { "tar.gz": "tree", zip: "tree", "tar.zst": "tree", "tar.xz": part, "tar.bz2": part, "7z": part };
  const extensions = Object.keys(trees).filter((name) => name.includes(match));
  const row = table("The longest hold on the event loop, in ms", ["Call", ...extensions.map((name) => `.${name}`)]);
  row(["`create`", ...extensions.map((name) => stall(`create stall.${name} ${trees[name]}`))]);
  row(["`extract`", ...extensions.map((name) => stall(`extract stall.${name} out/${name}`))]);
  shell("rm -rf out stall.*", cwd);
}
