import { Arguments, suggest, usageError } from "../../command-line/arguments.ts";
import { type Flag, LIMIT_FLAGS } from "../../command-line/flags.ts";
import { VERSION } from "../../command-line/version.ts";
import { alignColumns } from "../../terminal/display.ts";
import type { Terminal } from "../../terminal/terminal.ts";

export interface ToolFlag extends Flag {
  /** Other spellings: a letter, or a long name. */
  also?: readonly string[];
  /** The letters of the modes that allow it; by default all. */
  modes?: string;
}

export type ToolFlags = Readonly<Record<string, ToolFlag>>;

/** Another tool's command line. */
export interface Tool {
  name: string;
  summary: string;
  usage: readonly string[];
  flags: ToolFlags;
  notes: string;
}

/** A flag by its long name, or an operand. */
export interface Word {
  flag?: string;
  value: string;
}

/** Arguments that remember their order, on which tar's -C and -vv depend. */
export class CommandLine extends Arguments {
  readonly words: readonly Word[];

  readonly #tool: Tool;

  /** With `bundled`, a first word without a dash is a run of flags whose values follow it, as in "tar cvf". */
  constructor(given: readonly string[], tool: Tool, { bundled = false }: { bundled?: boolean } = {}) {
    const flags = allFlags(tool);
    const words = split(given, flags, bundled);
    const spelled = words.flatMap(({ flag, value }) =>
      flag ? `--${flag}${flags[flag].value ? `=${value}` : ""}` : [],
    );
    super([...spelled, "--", ...words.filter(({ flag }) => !flag).map(({ value }) => value)], flags);
    this.words = words;
    this.#tool = tool;
  }

  count(flag: string): number {
    return this.list(flag)?.length ?? 0;
  }

  /** Which of some flags that undo each other came last. */
  lastOf(...flags: string[]): string | undefined {
    return this.words.findLast(({ flag }) => flag && flags.includes(flag))?.flag;
  }

  /** The one of `modes` that was given, checked against the other flags. */
  mode<Mode extends string>(modes: readonly Mode[], implied?: Mode): Mode {
    const { name, flags } = this.#tool;
    const spell = (flag: string): string => (flags[flag].short ? `-${flags[flag].short}` : `--${flag}`);
    const [mode = implied, other] = modes.filter((candidate) => this.has(candidate));
    if (!mode) throw usageError(`one of ${modes.map(spell).join(", ")} is needed`, `See "raft ${name} --help".`);
    if (other) throw usageError(`${spell(mode)} and ${spell(other)} cannot be used together`);
    for (const [flag, { modes: allowed }] of Object.entries(flags)) {
      if (this.has(flag) && allowed?.includes(flags[mode].short ?? "") === false) {
        throw usageError(`${spell(flag)} cannot be used with ${spell(mode)}`);
      }
    }
    return mode;
  }

  /** Prints the help or the version if one was asked for, and tells whether it did. */
  async answer(terminal: Terminal): Promise<boolean> {
    if (this.has("help")) await terminal.print(helpOf(this.#tool));
    else if (this.has("version")) await terminal.print(`raft ${VERSION}`);
    return this.has("help") || this.has("version");
  }
}

function shownFlags({ flags }: Tool): ToolFlags {
  return { ...flags, help: flags.help ?? { help: "Show this help" }, version: { help: "Show the version" } };
}

function allFlags(tool: Tool): ToolFlags {
  return { ...shownFlags(tool), ...LIMIT_FLAGS };
}

function split(given: readonly string[], flags: ToolFlags, bundled: boolean): Word[] {
  const rest = given.toReversed();
  const words: Word[] = [];
  const add = (flag: string, spelling: string, attached?: string): void => {
    if (!flags[flag].value && attached !== undefined) throw usageError(`${spelling} takes no value`);
    const value = flags[flag].value ? (attached ?? rest.pop()) : "";
    if (value === undefined) throw usageError(`${spelling} needs a value`);
    words.push({ flag, value });
  };
  if (bundled && given[0]?.startsWith("-") === false) {
    for (const letter of rest.pop() ?? "") add(flagOfLetter(letter, flags), `-${letter}`);
  }
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    if (word === "--") return words.concat(rest.reverse().map((value) => ({ value })));
    if (word.startsWith("--")) {
      const [, name, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      add(flagOfName(name, flags), `--${name}`, attached);
    } else if (word.startsWith("-") && word !== "-") {
      for (const letters = [...word.slice(1)]; letters.length > 0; ) {
        const [letter] = letters.splice(0, 1);
        const flag = flagOfLetter(letter, flags);
        add(flag, `-${letter}`, (flags[flag].value && letters.splice(0).join("")) || undefined);
      }
    } else words.push({ value: word });
  }
  return words;
}

function flagOfLetter(letter: string, flags: ToolFlags): string {
  const flag = Object.keys(flags).find((name) => flags[name].short === letter || flags[name].also?.includes(letter));
  if (!flag) throw usageError(`unknown option -${letter}`);
  return flag;
}

/** A long name may be cut short, as in "--strip=1", while it fits only one flag. */
function flagOfName(name: string, flags: ToolFlags): string {
  const matching = (test: (spelling: string) => boolean): string[] =>
    Object.keys(flags).filter((flag) => [flag, ...(flags[flag].also ?? [])].some((one) => one.length > 1 && test(one)));
  const exact = matching((spelling) => spelling === name);
  const found = exact.length > 0 || name === "" ? exact : matching((spelling) => spelling.startsWith(name));
  if (found.length === 1) return found[0];
  if (found.length === 0) throw usageError(`unknown option --${name}`, suggest(name, Object.keys(flags), "--"));
  throw usageError(`--${name} could be ${found.map((flag) => `--${flag}`).join(" or ")}`);
}

function helpOf(tool: Tool): string {
  const dashed = (spelling: string): string => (spelling.length > 1 ? `--${spelling}` : `-${spelling}`);
  const rows = Object.entries(shownFlags(tool)).map(([name, { short, value, help, also }]) => [
    `  ${short ? `-${short},` : "   "} --${name} ${value ?? ""}`,
    also ? `${help} (also ${also.map(dashed).join(", ")})` : help,
  ]);
  return `${tool.summary}.

Usage: ${tool.usage.map((line) => `raft ${tool.name} ${line}`).join("\n       ")}

Options:
${alignColumns(rows).join("\n")}

${tool.notes}
The --max-... limits that "raft extract --help" lists apply here too.`;
}
