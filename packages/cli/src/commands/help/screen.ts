import { type Command, flagsOf } from "../../command-line/command.ts";
import { type Flag, LIMIT_FLAGS } from "../../command-line/flags.ts";
import { FRONT_ENDS } from "../../front-ends/index.ts";
import { COMMANDS } from "../index.ts";
import { ABOUT, AMOUNTS, EXAMPLES, INPUTS, usagesOf } from "./topics.ts";

const WIDTH = 80;
/** How many flags a command shows if it does not name its common ones. */
const MOST_COMMON = 6;

/** `text` in lines that fit, the first behind `lead` and the others below it. */
function wrapped(lead: string, text: string): string {
  const lines = [lead];
  for (const word of text.split(" ")) {
    const line = lines[lines.length - 1];
    if (line.length === lead.length) lines[lines.length - 1] += word;
    else if (line.length + 1 + word.length <= WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(" ".repeat(lead.length) + word);
  }
  return lines.join("\n");
}

function table(rows: readonly (readonly [term: string, meaning: string])[]): string {
  const width = Math.max(...rows.map(([term]) => term.length));
  return rows.map(([term, meaning]) => wrapped(`  ${term.padEnd(width)}  `, meaning)).join("\n");
}

const examplesOf = (examples: readonly string[]): string => examples.map((example) => `  raft ${example}`).join("\n");

export function generalHelp(): string {
  const commands = Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary] as const);
  return `${ABOUT}
Usage: raft COMMAND [OPTION...] ARCHIVE ...
${examplesOf(EXAMPLES)}

${table(commands)}
  ${Object.keys(FRONT_ENDS).join(", ")}: take that tool's command line, for any format
${INPUTS}
See "raft COMMAND --help", "raft --version" and "man raft".`;
}

/** One screen: the examples, the common flags, and the names of the others. */
export function briefHelp(name: string, command: Command): string {
  const { flags, plain, common = Object.keys(flags).slice(0, MOST_COMMON) } = command;
  const others = Object.keys(flagsOf(command)).filter((flag) => !common.includes(flag) && !(flag in LIMIT_FLAGS));
  const names = [...others.filter((flag) => flag !== "help"), "max-..."].map((flag) => `--${flag}`).join(" ");
  return [
    head(name, command),
    common.length > 0 && `Options:\n${table(common.map((flag) => flagRow(flag, flagsOf(command)[flag])))}`,
    !plain && `More, in "raft help ${name}" and "man raft-${name}":\n${wrapped("  ", names)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function fullHelp(name: string, command: Command): string {
  const rows = (areLimits: boolean): string =>
    table(
      Object.entries(flagsOf(command))
        .filter(([flag]) => flag in LIMIT_FLAGS === areLimits)
        .map(([flag, details]) => flagRow(flag, details)),
    );
  return [
    head(name, command),
    command.notes && wrapped("", command.notes),
    `Options:\n${rows(false)}`,
    !command.plain && `Limits (${AMOUNTS}):\n${rows(true)}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function head(name: string, command: Command): string {
  const usages = usagesOf(command).map((usage) => `${`raft ${name} ${usage}`.trimEnd()} [OPTION...]`);
  return `${command.summary}.\nUsage: ${usages.join("\n       ")}\n\nExamples:\n${examplesOf(command.examples)}`;
}

function flagRow(name: string, { short, value, choices, repeats, help }: Flag): [string, string] {
  const isShortList = choices !== undefined && choices.length <= 3;
  const placeholder = isShortList ? choices.join("|") : value;
  const notes = [repeats && "repeatable", choices && !isShortList && 'see "raft formats"'].filter(Boolean).join("; ");
  return [
    `${short ? `-${short}, ` : ""}--${name}${placeholder ? ` ${placeholder}` : ""}`,
    notes ? `${help} (${notes})` : help,
  ];
}
