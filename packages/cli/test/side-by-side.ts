// Runs a shell script once with the real tool and once with ours in its place, and compares all that comes of it.
import fs from "node:fs";
import { attempt, RAFT, run, scratch, snapshot, testWith } from "testkit";
import { expect } from "vitest";

export const OLD = 1_500_000_000;

interface Comparison {
  /** What the scripts call. */
  name: string;
  /** The command that it stands for on the other side. */
  real: string;
  /** Other programs that the scripts need. */
  needs?: string[];
  /** Makes the files that each script starts with. */
  setUp: string;
  env?: Record<string, string>;
  /** The status that we give where the real tool gives another. */
  statuses?: Record<number, number>;
}

/** A file whose name starts with "new" is an archive. It is compared by its kind, its listing and its contents. */
function describeArchive(file, options) {
  const format = attempt("bsdtar", ["-tvvf", file], options)
    .text.split("\n")
    .at(-2)
    ?.replace(/.*Compression: /, "");
  const listing = attempt("tar", ["--full-time", "-Ptvf", file], options).text.replace(/ +/g, " ").split("\n");
  return { format, listing, contents: attempt("bsdtar", ["-xOf", file], options).text };
}

/** One test for each line of `scripts`. Messages differ, so a script joins to standard output those that count. */
export function sideBySide({ name, real, needs = [], setUp, env, statuses = {} }: Comparison, scripts: string) {
  let workspace: Uint8Array | undefined;

  function outcome(command, script) {
    const environment = { NODE: process.execPath, RAFT, TZ: "Asia/Kolkata", ...env };
    const prepare = `umask 022\n${setUp}\nbsdtar -cf - --format pax .`;
    workspace ??= run("bash", ["-ec", prepare], { cwd: scratch(), env: environment }).stdout;
    const cwd = scratch();
    run("bsdtar", ["-xpf", "-"], { cwd, input: workspace });
    const options = { cwd, env: environment };
    const program = `umask 022; set -o pipefail; ${name}() { ${command} "$@"; }\n${script}`;
    const { status, text, stderr } = attempt("bash", ["-c", program], { ...options, input: "" });
    const tree = snapshot(cwd, ["mode", "nlink", "uid", "gid"]);
    for (const path of Object.keys(tree)) {
      const { mtimeMs } = fs.lstatSync(`${cwd}/${path}`);
      if (/^new[^/]*$/.test(path)) tree[path] = describeArchive(path, options);
      else if (mtimeMs < Date.now() - 86_400_000) tree[path] += ` ${mtimeMs}`;
    }
    // Each side has a directory of its own.
    const found = JSON.stringify({ status, text: text.split("\n"), tree }).replaceAll(cwd.slice(1), "HERE");
    return { ...JSON.parse(found), stderr };
  }

  for (const script of scripts.split("\n").map((line) => line.trim())) {
    if (!script || script.startsWith("#")) continue;
    testWith(
      "bash",
      "bsdtar",
      "tar",
      ...needs,
    )(script, () => {
      const [theirs, ours] = [outcome(real, script), outcome(`"$NODE" "$RAFT" ${name}`, script)];
      const expected = { ...theirs, status: statuses[theirs.status] ?? theirs.status, stderr: ours.stderr };
      expect(ours, `ours: ${ours.stderr}\ntheirs: ${theirs.stderr}`).toEqual(expected);
    });
  }
}
