import { usageError } from "../../command-line/arguments.ts";
import { type Command, flagsOf } from "../../command-line/command.ts";
import { FRONT_ENDS } from "../../front-ends/index.ts";
import { allFlags, dashed, type ToolFlag, type ToolFlags } from "../../front-ends/shared/command-line.ts";

interface Option extends ToolFlag {
  /** Each with its dashes. */
  spellings: string[];
}

/** What there is to complete for one command. Without `operands`, they are files. */
interface Vocabulary {
  name: string;
  summary: string;
  options: Option[];
  operands?: readonly string[];
}

const SCRIPTS: Readonly<Record<string, (commands: Vocabulary[]) => string[]>> = { bash, zsh, fish };

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const isLong = (spelling: string): boolean => spelling.startsWith("--");

/** It is handed the table of commands, as it is one of them. */
export function completionsOf(commands: Readonly<Record<string, Command>>): Awaited<ReturnType<Command["load"]>> {
  return {
    async run({ operands: [shell] }, terminal) {
      if (!Object.hasOwn(SCRIPTS, shell))
        throw usageError(`there are no completions for "${shell}"`, "The shells are bash, zsh and fish.");
      await terminal.print(SCRIPTS[shell](await vocabularyOf(commands)).join("\n"));
    },
  };
}

async function vocabularyOf(commands: Readonly<Record<string, Command>>): Promise<Vocabulary[]> {
  const all = Object.entries(commands).map(([name, command]): Vocabulary => {
    const operands = command.operands === "SHELL" ? Object.keys(SCRIPTS) : undefined;
    return { name, summary: command.summary, options: optionsOf(flagsOf(command)), operands };
  });
  for (const [name, { summary, load }] of Object.entries(FRONT_ENDS)) {
    all.push({ name, summary, options: optionsOf(allFlags((await load()).tool)) });
  }
  return [
    ...all,
    { name: "help", summary: "Show a command's help", options: [], operands: all.map(({ name }) => name) },
  ];
}

function optionsOf(flags: ToolFlags): Option[] {
  return Object.entries(flags).map(([name, flag]) => ({
    ...flag,
    spellings: [...new Set([name, flag.short ?? name, ...(flag.also ?? [])])].map(dashed),
  }));
}

function bash(commands: Vocabulary[]): string[] {
  const words = (list: readonly string[]): string => `words=${quoted(list.join(" "))}`;
  const valueCases = ({ name, options }: Vocabulary): string[] =>
    options.flatMap(({ spellings, value, choices, optional }) => {
      if (!value || optional) return [];
      const patterns = spellings.map((spelling) => `${name}:${spelling}`).join("|");
      return `    ${patterns}) ${choices ? words(choices) : value === "DIR" ? "kind=directory" : "kind=file"} ;;`;
    });
  return [
    "_raft() {",
    `  local current=$2 previous=$3 command=\${COMP_WORDS[1]} words= kind=`,
    '  # Bash makes three words of "--filter=z".',
    `  if [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; elif [[ $current == = ]]; then current=; fi`,
    "  # In a bundle such as -xC, the last letter takes the value.",
    `  [[ $previous == -[!-]?* ]] && previous=-\${previous: -1}`,
    `  if ((COMP_CWORD == 1)); then ${words([...commands.map(({ name }) => name), "--help", "--version"])}`,
    "  else case $command:$previous in",
    ...commands.flatMap(valueCases),
    "    *) case $command:$current in",
    ...commands.flatMap(({ name, options, operands }) => [
      `      ${name}:-*) ${words(options.flatMap(({ spellings }) => spellings))} ;;`,
      ...(operands ? [`      ${name}:*) ${words(operands)} ;;`] : []),
    ]),
    "    esac ;;",
    "  esac; fi",
    "  COMPREPLY=()",
    "  if [[ $kind == directory ]]; then",
    "    compopt +o default -o dirnames 2> /dev/null",
    "  elif [[ $words ]]; then",
    "    compopt +o default 2> /dev/null",
    '    COMPREPLY=($(compgen -W "$words" -- "$current"))',
    "  fi",
    "  return 0",
    "}",
    "complete -o default -F _raft raft",
  ];
}

function zsh(commands: Vocabulary[]): string[] {
  const plain = (text: string): string => text.replace(/[[\]:\\]/g, "\\$&");
  const specifications = ({ spellings, help, value, choices, optional }: Option): string[] =>
    spellings.map((spelling) => {
      if (!value) return quoted(`*${spelling}[${plain(help)}]`);
      const action = choices ? `(${choices.join(" ")})` : value === "DIR" ? "_files -/" : "_files";
      const joint = optional ? "=-" : isLong(spelling) ? "=" : "+";
      return quoted(`*${spelling}${joint}[${plain(help)}]${optional ? "::" : ":"}${plain(value)}:${action}`);
    });
  return [
    "#compdef raft",
    "_raft() {",
    `  local -a subcommands=(${commands.map(({ name, summary }) => quoted(`${name}:${summary}`)).join(" ")})`,
    "  if ((CURRENT == 2)); then _describe command subcommands; return; fi",
    "  shift words; ((CURRENT--))",
    "  case $words[1] in",
    ...commands.map(({ name, options, operands }) => {
      const rest = quoted(operands ? `1:name:(${operands.join(" ")})` : "*:file:_files");
      return `    ${name}) _arguments -s ${options.flatMap(specifications).join(" ")} ${rest} ;;`;
    }),
    "    *) _files ;;",
    "  esac",
    "}",
    'if [[ $funcstack[1] == _raft ]]; then _raft "$@"; else compdef _raft raft; fi',
  ];
}

function fish(commands: Vocabulary[]): string[] {
  const describe = ({ spellings, value, choices, optional, help }: Option): string => {
    const names = spellings.map((spelling) => (isLong(spelling) ? `-l ${spelling.slice(2)}` : `-s ${spelling[1]}`));
    const values = choices?.join(" ") ?? (value === "DIR" ? "(__fish_complete_directories)" : undefined);
    const takes = !value || optional ? "" : values ? ` -x -a ${quoted(values)}` : " -r";
    return `${names.join(" ")}${takes} -d ${quoted(help)}`;
  };
  return [
    "# Only the first word is the command: a file may be called test or list too.",
    'function __raft_runs; set -l words (commandline -opc); test "$words[2]" = $argv[1]; end',
    ...commands.flatMap(({ name, summary, options, operands }) => [
      `complete -c raft -n __fish_use_subcommand -f -a ${name} -d ${quoted(summary)}`,
      ...[...options.map(describe), ...(operands ? [`-f -a ${quoted(operands.join(" "))}`] : [])].map(
        (rest) => `complete -c raft -n '__raft_runs ${name}' ${rest}`,
      ),
    ]),
  ];
}
