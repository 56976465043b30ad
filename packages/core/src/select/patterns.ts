import { tidyPath } from "../entry/entry.ts";
import { expandBraces } from "./glob.ts";
import { Matcher, type Rules } from "./matcher.ts";

const FROM_THE_ROOT: Rules = {
  wildcards: true,
  globstar: true,
  anchored: true,
  crossesSlash: true,
  recursive: true,
  ignoreCase: false,
};
const AT_ANY_DEPTH: Rules = { ...FROM_THE_ROOT, anchored: false };

const ROOTED = /^\.?\//;

/** Patterns as our own calls and commands read them. */
export class Patterns {
  /** The patterns that have not matched yet, as they were given. */
  readonly unused: Set<string>;
  readonly isEmpty: boolean;

  readonly #forms: (readonly [given: string, form: string])[];
  readonly #matcher = new Matcher();
  readonly #byLead = new Map<string, Matcher>();

  /** `anyDepth` lets a pattern begin at any directory, unless it starts with "/" or "./". */
  constructor(patterns: readonly string[], { anyDepth }: { anyDepth?: boolean } = {}) {
    this.unused = new Set(patterns);
    this.isEmpty = patterns.length === 0;
    this.#forms = [...this.unused].flatMap((given) =>
      [...expandBraces(given).add(given)].filter(Boolean).map((form) => [given, form] as const),
    );
    for (const [given, form] of this.#forms) {
      this.#matcher.add(given, anyDepth && !ROOTED.test(form) ? AT_ANY_DEPTH : FROM_THE_ROOT, [tidyPath(form) || "*"]);
    }
  }

  /** Whether a pattern names the path or a directory above it, also with the `lead` that its operand was typed with. */
  match(path: string, isDirectory: boolean, lead?: string): boolean {
    if (this.isEmpty) return false;
    const names = [tidyPath(path)];
    const found = this.#matcher.match(names, isDirectory);
    if (lead) for (const pattern of this.#behind(lead).match(names, isDirectory)) found.add(pattern);
    for (const { given } of found) this.unused.delete(given);
    return found.size > 0;
  }

  /** Only the patterns that spell the lead out, as ".*" must not take "../site" for a hidden directory. */
  #behind(lead: string): Matcher {
    let matcher = this.#byLead.get(lead);
    if (matcher) return matcher;
    matcher = new Matcher();
    for (const [given, form] of this.#forms) {
      const text = tidyPath(form);
      if (`${text}/`.startsWith(`${lead}/`)) matcher.add(given, FROM_THE_ROOT, [text.slice(lead.length + 1) || "*"]);
    }
    this.#byLead.set(lead, matcher);
    return matcher;
  }
}
