import { compileGlob } from "@raft-archive/core/internal";

/** How a pattern is read. The tools differ in these, and GNU tar lets each pattern have its own. */
export interface Rules {
  wildcards: boolean;
  /** False lets the pattern begin after any slash. */
  anchored: boolean;
  ignoreCase: boolean;
  /** Whether a wildcard also matches "/". */
  crossesSlash: boolean;
  /** Whether naming a directory names all that it holds. */
  recursive: boolean;
}

export interface Pattern {
  /** As the user wrote it. */
  given: string;
  matches: number;
}

const SPECIAL = /[*?[\\]/;

/** Patterns over names, each with a count of its matches. */
export class NamePatterns {
  readonly all: Pattern[] = [];

  readonly #groups = new Map<string, Group>();

  /** `spellings` are the texts that the pattern may stand for. */
  add(given: string, rules: Rules, spellings: readonly string[] = [given]): void {
    const key = JSON.stringify(rules);
    const group = this.#groups.get(key) ?? new Group(rules);
    const pattern = { given, matches: 0 };
    this.#groups.set(key, group);
    this.all.push(pattern);
    for (const spelling of spellings) group.add(spelling, pattern);
  }

  /** The patterns that match one of an entry's names. */
  match(...names: string[]): Set<Pattern> {
    const found = new Set<Pattern>();
    for (const group of this.#groups.values()) for (const name of names) group.collect(name, found);
    for (const pattern of found) pattern.matches++;
    return found;
  }

  unmatched(): string[] {
    return this.all.filter(({ matches }) => matches === 0).map(({ given }) => given);
  }
}

/** Patterns with the same rules. There may be one per entry, so plain names are looked up and not tried in turn. */
class Group {
  readonly #rules: Rules;
  readonly #names = new Map<string, Pattern[]>();
  readonly #depths = new Set<number>();
  readonly #globs: [test: (name: string) => boolean, pattern: Pattern][] = [];

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  add(spelling: string, pattern: Pattern): void {
    const text = this.#comparable(spelling);
    // Also as it stands: a name such as "app/[id].js" is more likely meant so than as a class.
    this.#names.get(text)?.push(pattern) ?? this.#names.set(text, [pattern]);
    this.#depths.add(text.split("/").length);
    if (this.#rules.wildcards && SPECIAL.test(text)) this.#globs.push([this.#compile(text), pattern]);
  }

  collect(spelling: string, found: Set<Pattern>): void {
    const name = this.#comparable(spelling);
    const parts = name.split("/");
    for (const depth of this.#depths) {
      for (const start of this.#starts(parts.length, depth)) {
        const text = depth === 1 ? parts[start] : parts.slice(start, start + depth).join("/");
        for (const pattern of this.#names.get(text) ?? []) found.add(pattern);
      }
    }
    for (const [test, pattern] of this.#globs) if (test(name)) found.add(pattern);
  }

  #compile(text: string): (name: string) => boolean {
    const { anchored, crossesSlash, recursive } = this.#rules;
    if (!crossesSlash) {
      const tests = text.split("/").map((part) => compileGlob(part));
      return (name) => {
        const parts = name.split("/");
        const fitsAt = (start: number): boolean => tests.every((test, i) => test(parts[start + i]));
        return this.#starts(parts.length, tests.length).some(fitsAt);
      };
    }
    // No name holds a NUL, so one at the end of both keeps the pattern from stopping at a directory.
    const end = recursive ? "" : "\0";
    const tests = (anchored || text.startsWith("*") ? [text] : [text, `*/${text}`]).map((glob) =>
      compileGlob(glob + end),
    );
    return (name) => tests.some((test) => test(name + end));
  }

  /** The parts of a name at which a pattern of `depth` parts may begin. */
  #starts(parts: number, depth: number): number[] {
    const last = parts - depth;
    const [from, to] = [this.#rules.recursive ? 0 : Math.max(last, 0), this.#rules.anchored ? Math.min(last, 0) : last];
    const starts: number[] = [];
    for (let start = from; start <= to; start++) starts.push(start);
    return starts;
  }

  /** macOS stores accents as separate characters, which nobody types. */
  #comparable(text: string): string {
    return (this.#rules.ignoreCase ? text.toLowerCase() : text).normalize();
  }
}
