import { parentOf, tidyPath } from "../entry/entry.ts";
import { compileGlob, expandBraces } from "./glob.ts";

const SPECIAL = /[*?[\\]/g;
const ANCHORED = /^\.?\//;

/** macOS stores accents as separate characters, which nobody types. */
const comparable = (path: string): string => tidyPath(path).normalize();

export interface PatternRules {
  /** Lets a pattern begin at any directory, unless it starts with "/" or "./". */
  anyDepth?: boolean;
}

/** Patterns, of which there may be one per entry: those without wildcards are looked up, not tried in turn. */
export class Patterns {
  /** The patterns that have not matched yet, as they were given. */
  readonly unused: Set<string>;
  readonly isEmpty: boolean;

  /** Each leads to the given patterns that it stands for. */
  readonly #names = new Map<string, string[]>();
  readonly #globs: { given: string; test: (path: string) => boolean; takesDirectory: boolean }[] = [];

  constructor(patterns: readonly string[], { anyDepth }: PatternRules = {}) {
    this.unused = new Set(patterns);
    this.isEmpty = patterns.length === 0;
    for (const given of this.unused) {
      for (const form of expandBraces(given).add(given)) {
        const pattern = comparable(form) || (given && form && "*");
        const floats = anyDepth && !ANCHORED.test(form);
        // Also as it stands: a name such as "app/[id].js" is more likely meant so than as a class.
        this.#names.set(pattern, [...(this.#names.get(pattern) ?? []), given]);
        const asName = pattern.replace(SPECIAL, "\\$&");
        const globs = asName === pattern ? [] : [pattern];
        if (floats && pattern) globs.push(...[...globs, asName].map((glob) => `*/${glob}`));
        for (const glob of globs) {
          const test = compileGlob(glob, { globstar: true });
          this.#globs.push({ given, test, takesDirectory: glob.endsWith("/**") });
        }
      }
    }
  }

  /** Whether a pattern names the path or a directory above it. "dir/**" takes the directory too, but no file "dir". */
  match(spelling: string, isDirectory: boolean): boolean {
    if (this.isEmpty) return false;
    const path = comparable(spelling);
    const matching = this.#globs
      .filter(({ test, takesDirectory }) => test(takesDirectory && isDirectory && path ? `${path}/` : path))
      .map(({ given }) => given);
    for (let above = path; above; above = parentOf(above)) matching.push(...(this.#names.get(above) ?? []));
    for (const given of matching) this.unused.delete(given);
    return matching.length > 0;
  }
}
