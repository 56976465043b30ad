import fs from "node:fs";
import { ArchiveError } from "@raft-archive/all";
import { secretsIn } from "@raft-archive/http/internal";
import { Arguments, suggest, usageError } from "./command-line/arguments.ts";
import { type Command, flagsOf } from "./command-line/command.ts";
import { hintForCommand, hintForOperands } from "./command-line/guesses.ts";
import { VERSION } from "./command-line/version.ts";
import { COMMANDS, JSON_MESSAGES } from "./commands/index.ts";
import { FRONT_ENDS } from "./front-ends/index.ts";
import { isClosedPipe, OutputFailed, Terminal } from "./terminal/terminal.ts";

const loadHelp = () => import("./commands/help/screen.ts");

/** Runs the command line as this process, and sets its exit status. */
export async function main(words: readonly string[]): Promise<void> {
  const terminal = new Terminal(words.flatMap(secretsIn));
  try {
    try {
      await dispatch(words, terminal);
    } finally {
      terminal.sumUpErrors();
      await terminal.flush();
    }
  } catch (error) {
    if (terminal.interruption || isClosedPipe(error)) {
      // Neither needs a word.
    } else if (error instanceof ArchiveError) terminal.fail(error);
    else if (error instanceof OutputFailed) terminal.fail(error.reason);
    else throw error;
  }
  // Dying of the signal tells a calling script to stop too.
  if (terminal.interruption) process.removeAllListeners(terminal.interruption).kill(process.pid, terminal.interruption);
  process.exitCode = terminal.exitCode;
}

async function dispatch([name, ...words]: readonly string[], terminal: Terminal): Promise<void> {
  if (name === undefined) {
    terminal.exitCode = 2;
    return terminal.say((await loadHelp()).generalHelp());
  }
  if (name === "--version" || name === "-V") return terminal.print(`raft ${VERSION}`);
  if (name === "help" && words.length > 0) {
    if (!Object.hasOwn(COMMANDS, words[0])) return dispatch([words[0], "--help"], terminal);
    return terminal.print((await loadHelp()).fullHelp(words[0], COMMANDS[words[0]]));
  }
  if (name === "--help" || name === "-h" || name === "help") return terminal.print((await loadHelp()).generalHelp());
  if (Object.hasOwn(FRONT_ENDS, name)) return (await FRONT_ENDS[name].load()).run(words, terminal);
  if (!Object.hasOwn(COMMANDS, name)) {
    const hint =
      hintForCommand(name, fs.existsSync(name)) ??
      suggest(name, Object.keys({ ...COMMANDS, ...FRONT_ENDS })) ??
      '"raft --help" lists the commands.';
    throw usageError(`unknown command "${name}"`, hint);
  }
  const command = COMMANDS[name];
  const args = new Arguments(words, flagsOf(command));
  if (args.has("help")) return terminal.print((await loadHelp()).briefHelp(name, command));
  checkOperands(name, command, args);
  terminal.quiet = args.has("quiet");
  if (args.has("json")) terminal.messages = command.flags.json === JSON_MESSAGES ? "json" : "each";
  try {
    await (await command.load()).run(args, terminal);
  } catch (error) {
    if (error instanceof ArchiveError) error.hint = hintForOperands(name, args.operands, error.message) ?? error.hint;
    throw error;
  }
}

function checkOperands(name: string, command: Command, args: Arguments): void {
  const { operands } = args;
  const [flag, pattern = command.operands] =
    Object.entries(command.operandsWith ?? {}).find(([one]) => args.has(one)) ?? [];
  const expected = pattern
    .split(" ")
    .filter(Boolean)
    .slice(flag && command.flags[flag].value ? 1 : 0);
  const missing = expected[operands.length];
  const hint = `Usage: raft ${name} ${flag ? `--${flag} ` : ""}${pattern}`;
  if (missing && !missing.startsWith("[")) throw usageError(`${missing.replace("...", "")} is missing`, hint);
  if (operands.length > expected.length && !pattern.includes("...")) {
    const several = "each" in command.flags ? ", or --each for several archives" : "";
    throw usageError(`unexpected argument "${operands[expected.length]}"`, hint + several);
  }
}
