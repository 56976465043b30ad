import { type GlobRules, Globs } from "./glob.ts";

/** How a pattern is read. Our own commands and each tool that we stand in for differ in these alone. */
export interface Rules extends GlobRules {
  wildcards: boolean;
  ignoreCase: boolean;
}

export interface Pattern {
  /** As the user wrote it. */
  given: string;
  matches: number;
}

const SPECIAL = /[*?[\\]/;

/** The one matcher: patterns over names, each with its own rules and a count of its matches. */
export class Matcher {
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

  /** The patterns that match one of an entry's names. With `globstar`, "dir/**" takes the directory but no file "dir". */
  match(names: readonly string[], isDirectory = false): Set<Pattern> {
    const found = new Set<Pattern>();
    for (const group of this.#groups.values()) for (const name of names) group.collect(name, isDirectory, found);
    for (const pattern of found) pattern.matches++;
    return found;
  }

  unmatched(): string[] {
    return this.all.filter(({ matches }) => matches === 0).map(({ given }) => given);
  }
}

/** Patterns with the same rules. There may be one per entry, so none is ever tried in turn. */
class Group {
  readonly #rules: Rules;
  readonly #names = new Map<string, Pattern[]>();
  readonly #depths = new Set<number>();
  readonly #globs: Globs<Pattern>;
  readonly #directoryGlobs: Globs<Pattern>;

  constructor(rules: Rules) {
    this.#rules = rules;
    this.#globs = new Globs(rules);
    this.#directoryGlobs = new Globs(rules);
  }

  add(spelling: string, pattern: Pattern): void {
    const text = this.#comparable(spelling);
    // Also as it stands: a name such as "app/[id].js" is more likely meant so than as a class.
    this.#names.get(text)?.push(pattern) ?? this.#names.set(text, [pattern]);
    this.#depths.add(text.split("/").length);
    if (!this.#rules.wildcards || !SPECIAL.test(text)) return;
    this.#globs.add(text, pattern);
    if (this.#rules.globstar && text.endsWith("/**")) this.#directoryGlobs.add(text.slice(0, -3), pattern);
  }

  collect(spelling: string, isDirectory: boolean, found: Set<Pattern>): void {
    const { anchored, recursive } = this.#rules;
    const name = this.#comparable(spelling);
    // Where each part starts, and where one more would.
    const starts = [0];
    for (let at = name.indexOf("/"); at >= 0; at = name.indexOf("/", at + 1)) starts.push(at + 1);
    starts.push(name.length + 1);
    for (const depth of this.#depths) {
      const last = starts.length - 1 - depth;
      for (let start = recursive ? 0 : Math.max(last, 0); start <= (anchored ? Math.min(last, 0) : last); start++) {
        const patterns = this.#names.get(name.slice(starts[start], starts[start + depth] - 1));
        if (patterns) for (const pattern of patterns) found.add(pattern);
      }
    }
    this.#globs.collect(name, found);
    if (isDirectory && name) this.#directoryGlobs.collect(name, found);
  }

  /** macOS stores accents as separate characters, which nobody types. */
  #comparable(text: string): string {
    return (this.#rules.ignoreCase ? text.toLowerCase() : text).normalize();
  }
}
