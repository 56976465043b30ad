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
  /** True if the value may be left out, so that it counts only after "=". */
  optional?: boolean;
}

/** A flag whose name is one letter has no long form. */
export type ToolFlags = Readonly<Record<string, ToolFlag>>;

/** Another tool's command line. */
export interface Tool {
  name: string;
  summary: string;
  usage: readonly string[];
  examples?: readonly string[];
  /** The flags that the help puts first. */
  common?: readonly string[];
  flags: ToolFlags;
  notes: string;
  /** Long names that keep their abbreviations, whichever other names begin the same way. */
  preferred?: readonly string[];
  /** Flags of the other tool that cannot have their effect here, each with the reason. */
  refused?: Readonly<Record<string, string>>;
}

/** A flag by its long name, or an operand. */
export interface Word {
  flag?: string;
  value: string;
}

interface Reading {
  /** Takes a first word without a dash for a run of flags whose values follow it, as in "tar cvf". */
  bundled?: boolean;
  /** Flags from the environment, which come first. */
  usual?: readonly Word[];
}

/** Arguments that remember their order, on which tar's -C and -vv depend. */
export class CommandLine extends Arguments {
  readonly words: readonly Word[];

  readonly #tool: Tool;
  readonly #positions = new Map<string, number[]>();

  constructor(given: readonly string[], tool: Tool, { bundled = false, usual = [] }: Reading = {}) {
    const flags = allFlags(tool);
    const words = [...usual, ...split(given, { ...tool, flags }, bundled)];
    const spelled = words.flatMap(({ flag, value }) =>
      flag ? `--${flag}${flags[flag].value ? `=${value}` : ""}` : [],
    );
    super([...spelled, "--", ...words.filter(({ flag }) => !flag).map(({ value }) => value)], flags);
    this.words = words;
    this.#tool = tool;
    for (const [position, { flag = "" }] of words.entries()) {
      this.#positions.get(flag)?.push(position) ?? this.#positions.set(flag, [position]);
    }
  }

  count(flag: string): number {
    return this.list(flag)?.length ?? 0;
  }

  /** Which of some flags that undo each other came last. */
  lastOf(...flags: string[]): string | undefined {
    return this.words.findLast(({ flag }) => flag && flags.includes(flag))?.flag;
  }

  /**
   * Whether a flag that has an opposite, with or without "no-", is in force at a word. It holds for the whole line,
   * unless the opposite is given too.
   */
  isOn(flag: string, position: number = this.words.length): boolean {
    const opposite = flag.startsWith("no-") ? flag.slice(3) : `no-${flag}`;
    if (!this.has(opposite)) return this.has(flag);
    const last = (one: string): number => this.positionsOf(one).findLast((at) => at < position) ?? -1;
    return last(flag) > last(opposite);
  }

  positionsOf(flag: string): readonly number[] {
    return this.#positions.get(flag) ?? [];
  }

  /** The one of `modes` that was given, checked against the other flags. */
  mode<Mode extends string>(modes: readonly Mode[], implied?: Mode): Mode {
    const { name, flags } = this.#tool;
    const spell = (flag: string): string => (flags[flag].short ? `-${flags[flag].short}` : `--${flag}`);
    const [mode = implied, other] = modes.filter((candidate) => this.has(candidate));
    if (!mode) throw usageError(`one of ${modes.map(spell).join(", ")} is needed`, `See "raft ${name} --help".`);
    if (other) throw usageError(`${spell(mode)} and ${spell(other)} cannot be used together`);
    for (const [flag, { modes: allowed }] of Object.entries(flags)) {
      // A mode with no letter allows every flag, as no list can name it.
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

/** The flags in an environment variable. A fault names the variable, as it is not on the line that the user sees. */
export function flagsIn(variable: string, tool: Tool): Word[] {
  try {
    const words = split(wordsOf(process.env[variable] ?? ""), { ...tool, flags: allFlags(tool) }, false);
    const operand = words.find(({ flag }) => !flag);
    if (operand) throw usageError(`"${operand.value}" is not an option`);
    return words;
  } catch (error) {
    (error as Error).message = `in ${variable}: ${(error as Error).message}`;
    throw error;
  }
}

/** Splits at blanks as a shell does, but expands nothing. */
export function wordsOf(text: string): string[] {
  const words = text.match(/(?:"[^"]*"|'[^']*'|\\ |\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'|\\( )/g, "$1$2$3"));
}

function shownFlags({ flags }: Tool): ToolFlags {
  return { ...flags, help: flags.help ?? { help: "Show this help" }, version: { help: "Show the version" } };
}

export function allFlags(tool: Tool): ToolFlags {
  return { ...shownFlags(tool), ...LIMIT_FLAGS };
}

export const dashed = (spelling: string): string => (spelling.length > 1 ? `--${spelling}` : `-${spelling}`);

function split(given: readonly string[], tool: Tool, bundled: boolean): Word[] {
  const { flags } = tool;
  const rest = given.toReversed();
  const words: Word[] = [];
  const add = (flag: string, spelling: string, attached?: string): void => {
    if (!flags[flag].value && attached !== undefined) throw usageError(`${spelling} takes no value`);
    const value = flags[flag].value ? (attached ?? (flags[flag].optional ? "" : rest.pop())) : "";
    if (value === undefined) throw usageError(`${spelling} needs a value`);
    words.push({ flag, value });
  };
  if (bundled && given[0]?.startsWith("-") === false) {
    for (const letter of rest.pop() ?? "") add(flagOfLetter(letter, tool), `-${letter}`);
  }
  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    if (word === "--") return words.concat(rest.reverse().map((value) => ({ value })));
    if (word.startsWith("--")) {
      const [, name, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
      add(flagOfName(name, tool), `--${name}`, attached);
    } else if (word.startsWith("-") && word !== "-") {
      for (const letters = [...word.slice(1)]; letters.length > 0; ) {
        const [letter] = letters.splice(0, 1);
        const flag = flagOfLetter(letter, tool);
        add(flag, `-${letter}`, (flags[flag].value && letters.splice(0).join("")) || undefined);
      }
    } else words.push({ value: word });
  }
  return words;
}

function flagOfLetter(letter: string, tool: Tool): string {
  const { flags } = tool;
  const flag = Object.keys(flags).find((name) => flags[name].short === letter || flags[name].also?.includes(letter));
  if (!flag) throw refusal(letter, tool) ?? usageError(`unknown option -${letter}`);
  return flag;
}

/** A long name may be cut short, as in "--strip=1", while it fits only one flag. */
function flagOfName(name: string, tool: Tool): string {
  const { flags, preferred = [] } = tool;
  const matching = (test: (spelling: string) => boolean): string[] =>
    Object.keys(flags).filter((flag) => [flag, ...(flags[flag].also ?? [])].some((one) => one.length > 1 && test(one)));
  const [exact] = matching((spelling) => spelling === name);
  if (exact) return exact;
  const favoured = matching((spelling) => spelling.startsWith(name) && preferred.includes(spelling));
  if (favoured.length === 1) return favoured[0];
  const refused = name.length > 1 && refusal(name, tool);
  if (refused) throw refused;
  const found = name === "" ? [] : matching((spelling) => spelling.startsWith(name));
  if (found.length === 1) return found[0];
  const known = Object.keys(flags).filter((flag) => flag.length > 1);
  if (found.length === 0) throw usageError(`unknown option --${name}`, suggest(name, known, "--"));
  throw usageError(`--${name} could be ${found.map(dashed).join(" or ")}`);
}

function refusal(spelling: string, { refused = {} }: Tool): Error | undefined {
  if (!Object.hasOwn(refused, spelling)) return undefined;
  return usageError(`${dashed(spelling)} is not supported: ${refused[spelling]}`);
}

/** Unlike our own commands' it has every flag, as scripts search it for the ones that they need. */
function helpOf(tool: Tool): string {
  const { name, summary, usage, examples = [], common = [], notes } = tool;
  const flags = shownFlags(tool);
  const row = (flag: string): string[] => {
    const { short, value, optional, help, also } = flags[flag];
    return [
      `  ${flag === short ? "" : short ? `-${short}, ` : "    "}${dashed(flag)}${optional ? `[=${value}]` : ` ${value ?? ""}`}`,
      also ? `${help} (also ${also.map(dashed).join(", ")})` : help,
    ];
  };
  const sections = Object.entries({
    Examples: examples.map((example) => `  raft ${example}`),
    "Common options": alignColumns(common.map(row)),
    Options: alignColumns(Object.keys(flags).flatMap((flag) => (common.includes(flag) ? [] : [row(flag)]))),
  });
  return `${summary}.
Usage: ${usage.map((line) => `raft ${name} ${line}`).join("\n       ")}
${sections.map(([title, lines]) => (lines.length > 0 ? `\n${title}:\n${lines.join("\n")}\n` : "")).join("")}
${notes}
The --max-... limits that "raft help extract" lists apply here too.`;
}
