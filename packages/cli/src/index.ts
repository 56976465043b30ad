import fs from "node:fs";
import { ArchiveError } from "@raft-archive/all";
import { secretsIn } from "@raft-archive/http/internal";
import { Arguments, suggest, usageError } from "./command-line/arguments.ts";
import { type Command, flagsOf } from "./command-line/command.ts";
import { hintForCommand, hintForOperands } from "./command-line/guesses.ts";
import { VERSION } from "./command-line/version.ts";
import { commandHelp, generalHelp } from "./commands/help.ts";
import { COMMANDS } from "./commands/index.ts";
import { FRONT_ENDS } from "./front-ends/index.ts";
import { isClosedPipe, OutputFailed, Terminal } from "./terminal/terminal.ts";

/** Runs the command line as this process, and sets its exit status. */
export async function main(words: readonly string[]): Promise<void> {
  const terminal = new Terminal(words.flatMap(secretsIn));
  try {
    try {
      await dispatch(words, terminal);
    } finally {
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
    return terminal.say(generalHelp());
  }
  if (name === "--version" || name === "-V") return terminal.print(`raft ${VERSION}`);
  if (name === "help" && words.length > 0) return dispatch([words[0], "--help"], terminal);
  if (name === "--help" || name === "-h" || name === "help") return terminal.print(generalHelp());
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
  if (args.has("help")) return terminal.print(commandHelp(name, command));
  checkOperands(name, command, args.operands);
  terminal.quiet = args.has("quiet");
  try {
    await (await command.load()).run(args, terminal);
  } catch (error) {
    if (error instanceof ArchiveError) error.hint = hintForOperands(name, args.operands, error.message) ?? error.hint;
    throw error;
  }
}

function checkOperands(name: string, { operands: pattern }: Command, operands: readonly string[]): void {
  const expected = pattern.split(" ").filter(Boolean);
  const missing = expected[operands.length];
  const hint = `Usage: raft ${name} ${pattern}`;
  if (missing && !missing.startsWith("[")) throw usageError(`${missing.replace("...", "")} is missing`, hint);
  if (operands.length > expected.length && !pattern.includes("...")) {
    throw usageError(`unexpected argument "${operands[expected.length]}"`, hint);
  }
}
