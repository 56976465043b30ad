import { type Arguments, usageError } from "../command-line/arguments.ts";
import type { Flag } from "../command-line/flags.ts";
import { FRONT_ENDS } from "../front-ends/index.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { COMMANDS, flagsOf } from "./index.ts";

const SCRIPTS: Readonly<Record<string, () => string[]>> = { bash, zsh, fish };

const summaries = Object.entries({ ...COMMANDS, ...FRONT_ENDS }).map(([name, { summary }]) => [name, summary]);
const flagLists = Object.entries(COMMANDS).map(([name, command]): [string, [string, Flag][]] => [
  name,
  Object.entries(flagsOf(command)),
]);

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

export async function run({ operands: [shell] }: Arguments, terminal: Terminal): Promise<void> {
  if (!Object.hasOwn(SCRIPTS, shell))
    throw usageError(`there are no completions for "${shell}"`, "The shells are bash, zsh and fish.");
  await terminal.print(SCRIPTS[shell]().join("\n"));
}

function bash(): string[] {
  const choices = new Map(
    flagLists.flatMap(([, flags]) => flags.flatMap(([name, flag]) => (flag.choices ? [[name, flag.choices]] : []))),
  );
  return [
    "_raft() {",
    "  local current=$2 previous=$3 words=",
    `  if ((COMP_CWORD == 1)); then words=${quoted(`${summaries.map(([name]) => name).join(" ")} --help --version`)}`,
    "  elif [[ $current == -* ]]; then",
    `    case \${COMP_WORDS[1]} in`,
    ...flagLists.map(
      ([command, flags]) => `      ${command}) words=${quoted(flags.map(([name]) => `--${name}`).join(" "))} ;;`,
    ),
    "    esac",
    "  else",
    "    case $previous in",
    ...[...choices].map(([name, values]) => `      --${name}) words=${quoted(values.join(" "))} ;;`),
    "    esac",
    "  fi",
    '  COMPREPLY=($(compgen -W "$words" -- "$current"))',
    "}",
    "complete -o default -F _raft raft",
  ];
}

function zsh(): string[] {
  const specification = ([name, { help, value, choices, repeats }]: [string, Flag]): string =>
    quoted(
      `${repeats ? "*" : ""}--${name}[${help}]${value ? `:${value}:${choices ? `(${choices.join(" ")})` : "_files"}` : ""}`,
    );
  return [
    "#compdef raft",
    "_raft() {",
    `  local -a commands=(${summaries.map(([name, summary]) => quoted(`${name}:${summary}`)).join(" ")})`,
    "  if ((CURRENT == 2)); then _describe command commands; return; fi",
    "  shift words; ((CURRENT--))",
    "  case $words[1] in",
    ...flagLists.map(
      ([command, flags]) => `    ${command}) _arguments ${flags.map(specification).join(" ")} '*:file:_files' ;;`,
    ),
    "    *) _files ;;",
    "  esac",
    "}",
    'if [[ $funcstack[1] == _raft ]]; then _raft "$@"; else compdef _raft raft; fi',
  ];
}

function fish(): string[] {
  const option = (command: string, [name, { short, value, choices, help }]: [string, Flag]): string => {
    const takes = choices ? ` -x -a ${quoted(choices.join(" "))}` : value ? " -r" : "";
    return `complete -c raft -n '__fish_seen_subcommand_from ${command}' -l ${name}${short ? ` -s ${short}` : ""}${takes} -d ${quoted(help)}`;
  };
  return [
    ...summaries.map(
      ([name, summary]) => `complete -c raft -n __fish_use_subcommand -f -a ${name} -d ${quoted(summary)}`,
    ),
    ...flagLists.flatMap(([command, flags]) => flags.map((flag) => option(command, flag))),
  ];
}
