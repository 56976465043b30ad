import { ArchiveError } from "../base/errors.ts";

/** How shell patterns are read: `*`, `?`, `[a-z]` and `\`. */
export interface GlobRules {
  /** False lets a pattern begin after any slash. */
  anchored: boolean;
  /** Whether a wildcard also matches "/". */
  crossesSlash: boolean;
  /** Whether naming a directory names all that it holds. */
  recursive: boolean;
  /** Whether a part that is "**" stands for any whole directories, or none. */
  globstar?: boolean;
}

interface Glob<Value> {
  /** Each is one character, which stands for itself, or a longer text: a class, or one of the two below. */
  tokens: readonly string[];
  value: Value;
}

const ANY_TEXT = "*+";
const ANY_DIRECTORIES = "**/";
const ANY_CHARACTER = "[!";

const TOKEN = /(?<![^/])\*\*\/|\*+|\\(.)|\[([!^]?)(\]?[^\]]*)\]|./gsu;
const INNERMOST_BRACES = /^((?:\\.|[^\\])*?)\{((?:\\.|[^\\{},])*,(?:\\.|[^\\{}])*)\}/s;
const MOST_ALTERNATIVES = 10_000;

/**
 * Any number of shell patterns, matched in one pass over a path. Those that begin alike share their states, so a path
 * takes about as long against thousands as against one, and nothing is ever retried.
 */
export class Globs<Value> {
  readonly #rules: GlobRules;
  readonly #globs: Glob<Value>[] = [];
  #start?: State<Value>;
  /** Counts characters, to tell the states that have been reached at this one. */
  #clock = 0;

  constructor(rules: GlobRules) {
    this.#rules = rules;
  }

  add(pattern: string, value: Value): void {
    const { anchored, globstar } = this.#rules;
    this.#globs.push({ tokens: [...(anchored ? [] : [ANY_DIRECTORIES]), ...tokensOf(pattern, globstar)], value });
    this.#start = undefined;
  }

  /** Adds to `found` the value of each pattern that matches. */
  collect(path: string, found: Set<Value>): void {
    if (this.#globs.length === 0) return;
    const { crossesSlash, recursive } = this.#rules;
    const afterEachSlash = new Set<State<Value>>();
    let states: State<Value>[] = [];
    const reach = (state: State<Value> | undefined): void => {
      if (!state || state.reachedAt === this.#clock) return;
      state.reachedAt = this.#clock;
      states.push(state.branch());
      if (state.anyDirectories) afterEachSlash.add(state.anyDirectories);
      reach(state.anyDirectories);
      reach(state.anyText);
    };
    const accept = (): void => {
      for (const { ends } of states) for (const value of ends) found.add(value);
    };
    this.#clock++;
    this.#start ??= new State(this.#globs, 0);
    reach(this.#start);
    for (const character of path) {
      if (states.length === 0 && afterEachSlash.size === 0) return;
      const isSlash = character === "/";
      if (isSlash && recursive) accept();
      const before = states;
      states = [];
      this.#clock++;
      for (const state of before) {
        reach(state.plain.get(character));
        if (isSlash && !crossesSlash) continue;
        reach(state.byClass(character));
        if (state.repeats) reach(state);
      }
      if (isSlash) for (const state of afterEachSlash) reach(state);
    }
    accept();
  }
}

/** The patterns whose first `depth` tokens have matched. Its ways on are worked out once a path gets here. */
class State<Value> {
  reachedAt = 0;
  readonly repeats: boolean;
  readonly ends: Value[] = [];
  readonly plain = new Map<string, State<Value>>();
  anyText?: State<Value>;
  anyDirectories?: State<Value>;

  readonly #depth: number;
  #globs?: readonly Glob<Value>[];
  #classes?: { groups: [token: string, globs: Glob<Value>[]][]; known: Map<string, State<Value> | undefined> };

  constructor(globs: readonly Glob<Value>[], depth: number) {
    this.#globs = globs;
    this.#depth = depth;
    this.repeats = globs[0].tokens[depth - 1] === ANY_TEXT;
  }

  branch(): this {
    if (!this.#globs) return this;
    const groups = new Map<string, Glob<Value>[]>();
    for (const glob of this.#globs) {
      const token = glob.tokens[this.#depth];
      if (token === undefined) this.ends.push(glob.value);
      else groups.get(token)?.push(glob) ?? groups.set(token, [glob]);
    }
    this.#globs = undefined;
    for (const [token, globs] of groups) {
      if (token === ANY_TEXT) this.anyText = this.#next(globs);
      else if (token === ANY_DIRECTORIES) this.anyDirectories = this.#next(globs);
      else if (token.length > 1 && token[0] === "[") {
        this.#classes ??= { groups: [], known: new Map() };
        this.#classes.groups.push([token, globs]);
      } else this.plain.set(token, this.#next(globs));
    }
    return this;
  }

  /** One state for all the classes that hold `character`. Characters that are in the same classes share it. */
  byClass(character: string): State<Value> | undefined {
    if (!this.#classes) return undefined;
    const { groups, known } = this.#classes;
    if (known.has(character)) return known.get(character);
    const holding = groups.flatMap(([token], index) => (inClass(token, character) ? index : []));
    const key = `[${holding}]`;
    if (!known.has(key) && holding.length > 0) known.set(key, this.#next(holding.flatMap((index) => groups[index][1])));
    return known.set(character, known.get(key)).get(character);
  }

  #next(globs: readonly Glob<Value>[]): State<Value> {
    return new State(globs, this.#depth + 1);
  }
}

function tokensOf(pattern: string, globstar: boolean | undefined): string[] {
  return [...pattern.matchAll(TOKEN)].flatMap(([text, escaped, negated, members]) => {
    if (text === "**/") return globstar ? ANY_DIRECTORIES : [ANY_TEXT, "/"];
    if (text[0] === "*") return ANY_TEXT;
    if (text === "?") return ANY_CHARACTER;
    if (members) return `[${negated ? "!" : "="}${members}`;
    return escaped ?? [...text];
  });
}

/** A class's token is "[", then "=" or "!" for a negation, then its members. */
function inClass(token: string, character: string): boolean {
  const [, sense, ...members] = token;
  for (let i = 0; i < members.length; i++) {
    const low = members[i];
    if (members[i + 1] === "-" && i + 2 < members.length) i += 2;
    if (character >= low && character <= members[i]) return sense === "=";
  }
  return sense === "!";
}

/** One pattern as tar reads it. The result tells whether it names a path or one of the directories above it. */
export function compileGlob(pattern: string): (path: string) => boolean {
  const globs = new Globs<true>({ anchored: true, crossesSlash: true, recursive: true });
  globs.add(pattern, true);
  return (path) => {
    const found = new Set<true>();
    globs.collect(path, found);
    return found.size > 0;
  };
}

/** "*.{map,tmp}" gives "*.map" and "*.tmp". Braces without a comma are plain characters. */
export function expandBraces(pattern: string): Set<string> {
  const forms = new Set([pattern]);
  for (const form of forms) {
    const [whole, before, choices] = INNERMOST_BRACES.exec(form) ?? [];
    if (!whole) continue;
    forms.delete(form);
    for (const choice of choices.split(/(?<!\\),/)) forms.add(before + choice + form.slice(whole.length));
    if (forms.size > MOST_ALTERNATIVES) throw new ArchiveError("usage", `"${pattern}" has too many alternatives`);
  }
  return forms;
}
