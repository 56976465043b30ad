// The library in a process that is already running, beside the JavaScript packages for tar.
import { describeTree, packInputs } from "./inputs.js";
import { median, script, shell, table } from "./measure.js";

const CONTENDERS = ["raft", "node-tar", "modern-tar"];
const JOBS = { "Create .tar.gz": "create tree out/a.tar.gz", "Extract .tar.gz": "extract in.tar.gz out" };

export function warm({ cwd, rounds }) {
  packInputs(cwd, "tree", ["tar.gz"]);
  const row = table(`In a warm process, in s: ${describeTree(cwd, "tree")}`, ["Job", ...CONTENDERS]);
  for (const [title, job] of Object.entries(JOBS)) {
    const calls = (name) => (name === "raft" ? rounds : 1) + 1;
    const times = CONTENDERS.map((name) =>
      JSON.parse(shell(`${script("peer.js")} ${name} ${job} ${calls(name)}`, cwd)),
    );
    row([title, ...times.map(([, ...later]) => median(later).toFixed(2))]);
  }
  shell("rm -rf out in.*", cwd);
}
