import { ArchiveError } from "@raft-archive/core";
import { Matcher, type Pattern, type Rules, systemCause, tidyPath } from "@raft-archive/core/internal";
import { host } from "@raft-archive/disk/internal";

const ROOTED = /^\.{0,2}\//;

export const MEMBER_RULES: Rules = {
  wildcards: true,
  anchored: true,
  ignoreCase: false,
  crossesSlash: true,
  recursive: true,
};

export const EXCLUSION_RULES: Rules = { ...MEMBER_RULES, anchored: false };

/** Which entries tar and cpio take. To them "./a", "../a", "/a" and "a/" are all the name "a". */
export class Members {
  readonly #includes = new Matcher();
  readonly #excludes = new Matcher();
  readonly #occurrence?: number;
  readonly #occurrences = new Map<Pattern, number>();

  /** With `occurrence`, each pattern takes only that one of its matches. */
  constructor(occurrence?: number) {
    this.#occurrence = occurrence;
  }

  get hasIncludes(): boolean {
    return this.#includes.all.length > 0;
  }

  get takesAll(): boolean {
    return !this.hasIncludes && this.#excludes.all.length === 0;
  }

  /** A line of a list comes with each text that it may stand for. */
  include(pattern: string | readonly string[], rules: Rules = MEMBER_RULES): void {
    const spellings = [pattern].flat();
    const [given] = spellings;
    const isEverything = given !== "" && tidyPath(given) === "";
    this.#includes.add(given, isEverything ? MEMBER_RULES : rules, isEverything ? ["*"] : spellings.map(textOf));
  }

  exclude(pattern: string | readonly string[], rules: Rules = EXCLUSION_RULES): void {
    for (const spelling of [pattern].flat().filter(Boolean)) {
      // "--exclude ./sys" must spare usr/include/sys.
      const anchored = rules.anchored || ROOTED.test(host.patternOf(spelling));
      this.#excludes.add(spelling, { ...rules, anchored }, [textOf(spelling) || "*"]);
    }
  }

  excludes(path: string): boolean {
    return this.#excludes.all.length > 0 && this.#excludes.match(namesOf(path)).size > 0;
  }

  takes(path: string): boolean {
    return this.includes(path) && !this.excludes(path);
  }

  /** Call at the end: throws if a pattern never matched. */
  checkAllMatched(): void {
    const isShort = (pattern: Pattern): boolean =>
      (this.#occurrences.get(pattern) ?? pattern.matches) < (this.#occurrence ?? 1);
    const unmatched = this.#includes.all.filter(isShort).map(({ given }) => `"${given}"`);
    if (unmatched.length === 0) return;
    throw new ArchiveError("io", `not found: nothing matches ${unmatched.join(", ")}`, {
      cause: systemCause("ENOENT"),
      hint: 'Patterns start at the root of the archive; "*/name" finds a name in any directory.',
    });
  }

  includes(path: string): boolean {
    if (!this.hasIncludes) return true;
    const found = [...this.#includes.match(namesOf(path))];
    if (this.#occurrence === undefined) return found.length > 0;
    const counts = found.map((pattern) => {
      const count = this.#occurrences.get(pattern) ?? 0;
      // What a directory holds belongs to that occurrence of the directory.
      const isBelow = count > 0 && tidyPath(path).startsWith(`${tidyPath(pattern.given)}/`);
      this.#occurrences.set(pattern, isBelow ? count : count + 1);
      return this.#occurrences.get(pattern);
    });
    return counts.includes(this.#occurrence);
  }
}

const downwards = (path: string): string => tidyPath(path).replace(/^(\.\.\/)+/, "");
const textOf = (pattern: string): string => downwards(host.patternOf(pattern));

/** As for GNU tar, a star and a slash match the start of "./a". The stand-in for the dot keeps ".*" from matching it. */
function namesOf(path: string): string[] {
  const name = downwards(path);
  return name && ROOTED.test(path) ? [name, `\x01/${name}`] : [name];
}
