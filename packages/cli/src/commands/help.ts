import { type Command, flagsOf } from "../command-line/command.ts";
import { type Flag, LIMIT_FLAGS } from "../command-line/flags.ts";
import { FRONT_ENDS } from "../front-ends/index.ts";
import { alignColumns } from "../terminal/display.ts";
import { COMMANDS } from "./index.ts";

const indented = (lines: readonly string[]): string => lines.map((line) => `  ${line}`).join("\n");

export function generalHelp(): string {
  const rows = Object.entries(COMMANDS).map(([name, { operands, summary }]) => [`${name} ${operands}`, summary]);
  const familiar = Object.entries(FRONT_ENDS).map(([name, { summary }]) => [`${name} ...`, summary]);
  return `raft reads any archive by its content, converts it, and wraps it in compression.

Usage: raft COMMAND [OPTION...]

Commands:
${indented(alignColumns([...rows, ...familiar]))}

Examples:
  raft convert site.zip site.raft.gz
  raft list site.raft.gz --tree
  raft extract site.raft.gz -C public

"-" is standard input or output, and an input may be an http(s) URL.
"raft COMMAND --help" lists a command's options; "raft --version" prints the version.
Exit status: 0 for success, 1 for any failure, 2 for wrong usage.`;
}

export function commandHelp(name: string, command: Command): string {
  const flags = Object.entries(flagsOf(command));
  const table = (limits: boolean): string =>
    indented(
      alignColumns(
        flags.filter(([flag]) => flag in LIMIT_FLAGS === limits).map(([flag, details]) => flagRow(flag, details)),
      ),
    );
  const limits = command.plain ? "" : `\n\nLimits (N may end in K, M or G, or be "none"):\n${table(true)}`;
  return `${command.summary}.

Usage: ${`raft ${name} ${command.operands}`.trimEnd()} [OPTION...]

Options:
${table(false)}${limits}

Examples:
${indented(command.examples.map((example) => `raft ${example}`))}`;
}

function flagRow(name: string, { short, value, choices, repeats, help }: Flag): string[] {
  const isShortList = choices !== undefined && choices.length <= 3;
  const placeholder = isShortList ? choices.join("|") : value;
  const notes = [repeats && "repeatable", choices && !isShortList && 'see "raft formats"'].filter(Boolean).join("; ");
  return [
    `${short ? `-${short},` : "   "} --${name}${placeholder ? ` ${placeholder}` : ""}`,
    notes ? `${help} (${notes})` : help,
  ];
}
