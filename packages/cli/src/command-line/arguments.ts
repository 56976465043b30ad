import { ArchiveError } from "@raft-archive/all";
import { nearest } from "@raft-archive/all/spelling";
import type { Flag, FlagTable } from "./flags.ts";
import { hintForFlag } from "./guesses.ts";

const SIZE_UNITS = "kmgt";

export function usageError(message: string, hint?: string): ArchiveError {
  return new ArchiveError("usage", message, { hint });
}

/** A command line, checked against a table of flags. */
export class Arguments {
  readonly operands: string[] = [];

  readonly #values = new Map<string, string[]>();

  constructor(words: readonly string[], table: FlagTable) {
    const rest = [...words];
    for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
      if (word === "--") this.operands.push(...rest.splice(0));
      else if (word.startsWith("--")) {
        const [, name, attached] = /^--([^=]*)(?:=(.*))?$/s.exec(word) ?? [];
        if (!Object.hasOwn(table, name))
          throw usageError(
            `unknown option --${name}`,
            hintForFlag(`--${name}`, table) ?? suggest(name, Object.keys(table), "--"),
          );
        if (!table[name].value && attached !== undefined) throw usageError(`--${name} takes no value`);
        this.#set(name, table[name], table[name].value ? (attached ?? rest.shift()) : "");
      } else if (word.startsWith("-") && word !== "-") {
        const [name, flag] = Object.entries(table).find(([, { short }]) => short === word[1]) ?? [];
        if (!name || !flag) throw usageError(`unknown option -${word[1]}`, hintForFlag(`-${word[1]}`, table));
        if (!flag.value && word.length > 2) rest.unshift(`-${word.slice(2)}`);
        this.#set(name, flag, flag.value ? word.slice(2) || rest.shift() : "");
      } else this.operands.push(word);
    }
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  text(name: string): string | undefined {
    return this.#values.get(name)?.at(-1);
  }

  list(name: string): string[] | undefined {
    return this.#values.get(name);
  }

  integer(name: string): number | undefined {
    const text = this.text(name);
    if (text !== undefined && !/^-?\d+$/.test(text)) throw usageError(`--${name} needs a whole number, not "${text}"`);
    return text === undefined ? undefined : Number(text);
  }

  /** A number that may end in K, M, G or T (powers of 1024), or be "none" for no bound. */
  amount(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (text === "none") return Infinity;
    const [, number, unit] = /^(\d+(?:\.\d+)?)(?:([kmgt])(?:i?b)?)?$/i.exec(text) ?? [];
    if (!number) throw usageError(`--${name} needs a number such as 500, 64K or 2G, not "${text}"`);
    return Math.floor(Number(number) * 1024 ** (unit ? SIZE_UNITS.indexOf(unit.toLowerCase()) + 1 : 0));
  }

  #set(name: string, { choices, open }: Flag, value: string | undefined): void {
    if (value === undefined) throw usageError(`--${name} needs a value`);
    if (choices && !open && !choices.includes(value)) {
      throw usageError(`--${name} cannot be "${value}"`, `It takes one of: ${choices.join(", ")}.`);
    }
    this.#values.set(name, [...(this.#values.get(name) ?? []), value]);
  }
}

/** "Did you mean ...?" for a word that begins, or is a slip or two away from, a known one. */
export function suggest(word: string, known: readonly string[], prefix = ""): string | undefined {
  const near = nearest(word, known);
  return near && `Did you mean ${prefix}${near}?`;
}
