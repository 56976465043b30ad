import type { Entry } from "@raft-archive/core";
import type { Rules } from "@raft-archive/core/internal";
import { usageError } from "../../command-line/arguments.ts";
import { EXCLUSION_RULES, MEMBER_RULES, Members } from "../shared/members.ts";
import { NameList } from "../shared/name-lists.ts";
import type { Job } from "./job.ts";
import type { Step } from "./steps.ts";
import { nanosecondsOf, timeOfFlag } from "./values/dates.ts";

/** The flags that set a rule for the patterns after them. With "no-" before them they clear it. */
const RULE_FLAGS: Readonly<Record<string, keyof Rules>> = {
  wildcards: "wildcards",
  anchored: "anchored",
  "ignore-case": "ignoreCase",
  "wildcards-match-slash": "crossesSlash",
};

const READY_MADE: Readonly<Record<string, string>> = {
  "exclude-vcs": `.git .gitignore .gitattributes .gitmodules .hg .hgignore .hgtags .svn .bzr .bzrignore .bzrtags CVS
    .cvsignore RCS SCCS _darcs .arch-ids {arch} =RELEASE-ID =meta-update =update`,
  "exclude-backups": "*~ .#* #*#",
};

/** The patterns of the command line and its lists. When adding, operands are paths and not patterns. */
export async function readMembers({ line, terminal, isAdding }: Job): Promise<Members> {
  const members = new Members(occurrenceOf(line.text("occurrence"), line.has("fast-read")));
  const rules: Partial<Rules> = {};
  const memberRules = (): Rules => ({ ...MEMBER_RULES, ...rules, recursive: isAdding || !line.has("no-recursion") });
  for (const [position, { flag = "add-file", value }] of line.words.entries()) {
    const rule = RULE_FLAGS[flag.replace(/^no-/, "")];
    const listed = (): AsyncIterable<string[]> =>
      new NameList(value, line, terminal, line.isOn("null", position)).patterns();
    if (rule) rules[rule] = !flag.startsWith("no-");
    else if (flag === "exclude") members.exclude(value, { ...EXCLUSION_RULES, ...rules });
    else if (flag === "include" || (flag === "add-file" && !isAdding)) members.include(value, memberRules());
    else if (flag === "exclude-from") {
      for await (const spellings of listed()) members.exclude(spellings, { ...EXCLUSION_RULES, ...rules });
    } else if (flag === "files-from" && !isAdding) {
      for await (const spellings of listed()) members.include(spellings, memberRules());
    } else for (const pattern of READY_MADE[flag]?.split(/\s+/) ?? []) members.exclude(pattern);
  }
  return members;
}

function occurrenceOf(text: string | undefined, isFirst: boolean): number | undefined {
  if (text && !/^[1-9]\d*$/.test(text)) throw usageError(`--occurrence needs a number from 1 up, not "${text}"`);
  return text === undefined && !isFirst ? undefined : Number(text || 1);
}

/** Leaves out the entries of an archive that the patterns, or --newer, do not want. */
export function choosing({ line }: Job, members: Members): Step | undefined {
  const since = timeOfFlag(line, "newer") ?? timeOfFlag(line, "newer-mtime");
  const isOld = ({ mtime }: Entry): boolean => Boolean(since && mtime && nanosecondsOf(mtime) < nanosecondsOf(since));
  if (members.takesAll && !since) return undefined;
  return (entry) => (members.takes(entry.path) && !isOld(entry) ? entry : undefined);
}
