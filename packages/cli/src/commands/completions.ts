import { usageError } from "../command-line/arguments.ts";
import { type Command, flagsOf } from "../command-line/command.ts";
import type { Flag } from "../command-line/flags.ts";
import { FRONT_ENDS } from "../front-ends/index.ts";

/** What there is to complete. */
interface Vocabulary {
  summaries: [command: string, summary: string][];
  flagLists: [command: string, flags: [name: string, flag: Flag][]][];
}

const SCRIPTS: Readonly<Record<string, (vocabulary: Vocabulary) => string[]>> = { bash, zsh, fish };

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** It is handed the table of commands, as it is one of them. */
export function completionsOf(commands: Readonly<Record<string, Command>>): Awaited<ReturnType<Command["load"]>> {
  const vocabulary: Vocabulary = {
    summaries: Object.entries({ ...commands, ...FRONT_ENDS }).map(([name, { summary }]) => [name, summary]),
    flagLists: Object.entries(commands).map(([name, command]) => [name, Object.entries(flagsOf(command))]),
  };
  return {
    async run({ operands: [shell] }, terminal) {
      if (!Object.hasOwn(SCRIPTS, shell))
        throw usageError(`there are no completions for "${shell}"`, "The shells are bash, zsh and fish.");
      await terminal.print(SCRIPTS[shell](vocabulary).join("\n"));
    },
  };
}

function bash({ summaries, flagLists }: Vocabulary): string[] {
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

function zsh({ summaries, flagLists }: Vocabulary): string[] {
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

function fish({ summaries, flagLists }: Vocabulary): string[] {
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
