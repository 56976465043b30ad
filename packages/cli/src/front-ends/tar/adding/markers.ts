// Files whose presence in a directory keeps things out of the archive: --exclude-tag, --exclude-caches, --exclude-ignore.
import fs from "node:fs";
import { decodeAsSaved, onDisk } from "@raft-archive/disk/internal";
import type { CommandLine } from "../../shared/command-line.ts";
import { Members } from "../../shared/members.ts";
import { exists, spellingsOf } from "../../shared/name-lists.ts";

const CACHE_TAG = "CACHEDIR.TAG";
const CACHE_SIGNATURE = "Signature: 8a477f597d28d172789f06886806bc55";

/** Tells whether a place is left out. It must be asked about a directory before what that holds. */
export function markers(line: CommandLine): ((location: string, isDirectory: boolean) => boolean) | undefined {
  const wanted = line.words.flatMap(({ flag = "", value }) => {
    const [, kind, reach] = /^exclude-(tag|caches|ignore)(?:-(under|all))?$/.exec(flag) ?? [];
    return kind ? { kind, reach, name: kind === "caches" ? CACHE_TAG : value } : [];
  });
  if (wanted.length === 0) return undefined;
  const tests = new Map<string, ((child: string) => boolean)[]>();
  return (location, isDirectory) => {
    const cut = location.lastIndexOf("/");
    if (tests.get(location.slice(0, cut))?.some((excludes) => excludes(location.slice(cut + 1)))) return true;
    if (!isDirectory) return false;
    const found = wanted.filter(({ kind, name }) => {
      const file = `${location}/${name}`;
      return exists(file) && (kind !== "caches" || textOf(file).startsWith(CACHE_SIGNATURE));
    });
    if (found.some(({ reach }) => reach === "all")) return true;
    const testOf = ({ kind, reach, name }: (typeof found)[number]): ((child: string) => boolean) =>
      kind === "ignore" ? listedIn(`${location}/${name}`) : (child) => reach === "under" || child !== name;
    if (found.length > 0) tests.set(location, found.map(testOf));
    return false;
  };
}

const textOf = (file: string): string => decodeAsSaved(fs.readFileSync(onDisk(file)));

function listedIn(file: string): (child: string) => boolean {
  const members = new Members();
  for (const spellings of textOf(file).split("\n").flatMap(spellingsOf)) members.exclude(spellings);
  return (child) => members.excludes(child);
}
