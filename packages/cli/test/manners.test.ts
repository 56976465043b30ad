// Hints for wrong guesses, and completions in the shells themselves.
import { attempt, pack, raft, run, scratch, testWith } from "testkit";
import { expect, test } from "vitest";
import { Arguments } from "../src/command-line/arguments.ts";
import { flagsOf } from "../src/command-line/command.ts";
import { hintForCommand } from "../src/command-line/guesses.ts";
import { COMMANDS } from "../src/commands/index.ts";

test.each([
  ["x", 'Did you mean "raft extract"?'],
  ["-x", 'Did you mean "raft extract"?'],
  ["ls", 'Did you mean "raft list"?'],
  ["rm", 'Did you mean "raft update"?'],
  ["-xzf", `Tar's flags go after "raft tar": raft tar -xzf ...`],
  ["it's.zip", String.raw`Say what to do with it: raft list 'it'\''s.zip', or raft extract 'it'\''s.zip'`],
  ["lst", undefined],
])("raft %s gets the hint %s", (word, hint) => {
  expect(hintForCommand(word, false)).toBe(hint);
});

test.each([
  ["extract -d", "Did you mean -C DIR?"],
  ["extract --force", "Did you mean --overwrite?"],
  ["extract -o", "Did you mean -C DIR for the destination, or --overwrite?"],
  ["create -o", 'An archive is named with no flag; "--help" shows where.'],
  ["create -9", "Did you mean --level N?"],
  ["create -r", "A directory is always taken with all that it holds."],
  ["list -v", "Did you mean -l?"],
  ["list -9", undefined],
])("raft %s gets the hint %s", (words, hint) => {
  const [command, flag] = words.split(" ");
  expect(() => new Arguments([flag], flagsOf(COMMANDS[command]))).toThrow(
    expect.objectContaining({ code: "usage", hint }),
  );
});

test.each([
  ["a.zip", 2, "raft list a.zip, or raft extract a.zip"],
  ["extract a.zip out", 1, "raft extract a.zip -C out"],
  ["create src b.tar.gz", 1, "raft create b.tar.gz src"],
])("raft %s exits %i and shows the right command", async (words, status, command) => {
  const cwd = scratch({ "a.zip": await pack([{ path: "a" }], { format: "zip" }), src: null });
  expect(raft(words.split(" "), { cwd })).toMatchObject({ status, stderr: expect.stringContaining(`: ${command}\n`) });
});

/** What is typed before the Tab key, and the last word after it. */
const COMPLETIONS = [
  ["ext", "extract"],
  ["unz", "unzip"],
  ["list --sha", "--sha256"],
  ["list th", "thing.zip"],
  ["create --filter zs", "zstd"],
  ["create --filter=z", "--filter=zstd"],
  ["extract -C t", "target"],
  ["extract --directory=t", "--directory=target"],
  ["completions f", "fish"],
  ["help conv", "convert"],
  ["tar --exclude-b", "--exclude-backups"],
  ["tar -xC t", "target"],
  ["tar --sort=i", "--sort=inode"],
  ["tar -xf th", "thing.zip"],
  ["unzip -d t", "target"],
  ["unzip --junk", "--junk-paths"],
  ["cpio --make", "--make-directories"],
];

const inWorkspace = (shell) => ({
  cwd: scratch({ "thing.zip": "", target: null, "f.txt": "", script: raft(["completions", shell]).text }),
});

for (const [shell, start, setUp] of [
  ["bash", "bash --norc -i", ":"],
  ["zsh", "zsh -fi", "autoload -U compinit; compinit -uD"],
]) {
  testWith(shell, "script")(`${shell} completes commands, flags and values`, () => {
    const keys = COMPLETIONS.map(([typed]) => `raft ${typed}\t\n`).join("");
    const input = `${setUp}; . ./script; raft() { echo "\${@: -1}" >> words; }\n${keys}exit\n`;
    const { cwd } = inWorkspace(shell);
    attempt("script", ["-qec", start, "/dev/null"], { cwd, input, env: { TERM: "xterm", HOME: cwd }, timeout: 50_000 });
    const words = run("cat", ["words"], { cwd }).text.replaceAll("/", "").trimEnd().split("\n");
    expect(words).toEqual(COMPLETIONS.map(([, word]) => word));
  });
}

testWith("fish")("fish completes commands, flags and values", () => {
  const asks = COMPLETIONS.map(([typed]) => `echo (complete -C 'raft ${typed}' | string split -f1 \\t)`);
  const { cwd } = inWorkspace("fish");
  const { text } = run("fish", ["-c", ["function raft; end; source script", ...asks].join("\n")], {
    cwd,
    env: { HOME: scratch() },
  });
  expect(text.replaceAll("/", "").trimEnd().split("\n")).toEqual(COMPLETIONS.map(([, word]) => word));
});
