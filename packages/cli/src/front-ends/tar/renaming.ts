import path from "node:path";
import { registry } from "@raft-archive/all";
import type { Entry } from "@raft-archive/core";
import { tidyPath, truePath, withoutComponents, withoutExtension } from "@raft-archive/core/internal";
import { usageError } from "../../command-line/arguments.ts";
import { escaped } from "../shared/listing.ts";
import type { Job } from "./job.ts";
import { chain, type Step } from "./steps.ts";
import { parseBsdSubstitutions, parseTransforms } from "./values/substitutions.ts";

/** The entry under another name. A hard link's target is a name too. */
export function renamed(entry: Entry, change: (name: string, scope: "r" | "h") => string): Entry | undefined {
  const name = change(truePath(entry), "r");
  const linkTarget = entry.type === "hardlink" ? change(entry.linkTarget ?? "", "h") : entry.linkTarget;
  return name ? { ...entry, path: name, rawPath: undefined, linkTarget } : undefined;
}

/** --transform, -s and --strip-components, in the order in which both tools apply them. */
export function renaming({ line, terminal, isAdding, isGnu }: Job): Step | undefined {
  const show = (from: string, to: string): void => terminal.say(`${escaped(from)} >> ${escaped(to)}`);
  const transform = parseTransforms(line.list("transform") ?? []);
  const substitute = parseBsdSubstitutions(line.list("s") ?? [], show);
  const byExpressions: Step = (entry) => {
    // In an archive, bsdtar sees the slash at the end of a directory's name, and GNU tar does not.
    const slash = entry.type === "directory" && !isAdding && line.has("s") ? "/" : "";
    const result = renamed(entry, (name, scope) => substitute(transform(name, scope) + slash, scope));
    if (result?.type === "symlink") result.linkTarget = substitute(transform(entry.linkTarget ?? "", "s"), "s");
    return result;
  };
  const stripComponents = line.integer("strip-components") ?? 0;
  return chain(
    (line.has("transform") || line.has("s")) && byExpressions,
    stripComponents > 0 && !(isGnu && isAdding) && ((entry) => withoutComponents(entry, stripComponents)),
  );
}

/** The directory that --one-top-level names, or takes from the archive's name. */
export function topLevelOf({ line, archive }: Job): string | undefined {
  const given = line.text("one-top-level");
  if (given !== "") return given;
  const name = path.basename(archive);
  const unfiltered = registry.filters.reduce((rest, filter) => withoutExtension(filter, rest), name);
  const ending = registry.formats.flatMap(({ extensions }) => extensions).find((one) => unfiltered.endsWith(one));
  const stem = unfiltered.slice(0, unfiltered.length - (ending?.length ?? 0));
  if (stem !== name && !/^\.*$/.test(stem)) return stem;
  throw usageError(`--one-top-level cannot tell a directory from "${archive}"`, "Name one: --one-top-level=DIR.");
}

/** Moves into `directory` whatever is not there already. */
export function under(directory: string): Step {
  const top = tidyPath(directory);
  const isInside = (name: string): boolean => `${tidyPath(name)}/`.startsWith(`${top}/`);
  return (entry) => renamed(entry, (name) => (!top || isInside(name) ? name : `${top}/${tidyPath(name)}`));
}
