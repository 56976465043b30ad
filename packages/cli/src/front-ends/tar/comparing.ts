// The mode -d, and -W.

import { type Entry, toUnixTime } from "@raft-archive/core";
import { type Member, type Operation, tidyPath, truePath } from "@raft-archive/core/internal";
import { digestOf, Walker } from "@raft-archive/disk/internal";
import { escaped } from "../shared/listing.ts";
import type { Job } from "./job.ts";
import { directoryOf, reading } from "./reading.ts";
import { renaming } from "./renaming.ts";

export function compare(job: Job): Promise<void> {
  const directory = directoryOf(job);
  return reading(job, renaming(job), (pass, { operation }) =>
    pass(
      async (entry, origin) => {
        const name = job.line.has("absolute-names") ? truePath(entry) : tidyPath(truePath(entry)) || ".";
        for await (const file of fileAt(name, directory, job, operation)) {
          await report(job, entry, [...differingFields(entry, file.entry), ...(await differingContent(origin, file))]);
        }
      },
      job.fail,
      { links: "listed" },
    ),
  );
}

/** Reads the new archive back. `stored` has the name in it of each place on disk. */
export async function verify(job: Job, stored: ReadonlyMap<string, string>): Promise<void> {
  const sources = new Map([...stored].map(([location, name]) => [name, location]));
  const reader = await job.open();
  for await (const member of reader) {
    const { entry } = member;
    const location = sources.get(tidyPath(truePath(entry)));
    if (location === undefined) continue;
    for await (const file of fileAt(location, ".", job, reader.operation)) {
      await report(job, entry, await differingContent(member, file));
    }
  }
}

/** The entry for what is on disk, or none if that is missing. */
function fileAt(name: string, directory: string, job: Job, operation: Operation): AsyncIterable<Member> {
  const onError: Job["fail"] = (error) => {
    job.warn(error);
    job.noteDifference();
  };
  const followLinks = job.line.has("dereference");
  const options = { recurse: false, keepSpelling: true, absoluteNames: true, numericOwner: true, followLinks, onError };
  return new Walker(options, operation).walk([name], directory);
}

/** In GNU tar's words. */
function differingFields(entry: Entry, file: Entry): string[] {
  if (entry.type === "hardlink")
    return file.linkCount === 1 ? [`Not linked to ${escaped(entry.linkTarget ?? "")}`] : [];
  if (entry.type !== file.type) return ["File type differs"];
  if (entry.type === "symlink") return entry.linkTarget === file.linkTarget ? [] : ["Symlink differs"];
  const fieldsOf = ({ mode, uid, gid, mtime, size }: Entry): Record<string, number | undefined> =>
    entry.type === "file"
      ? { Mode: mode, Uid: uid, Gid: gid, "Mod time": mtime && toUnixTime(mtime).seconds, Size: size }
      : { Mode: mode };
  const [stored, found] = [fieldsOf(entry), fieldsOf(file)];
  return Object.keys(stored)
    .filter((field) => stored[field] !== undefined && stored[field] !== found[field])
    .map((field) => `${field} differs`);
}

async function differingContent(member: Member, file: Member): Promise<string[]> {
  if (member.entry.type !== "file" || file.entry.type !== "file") return [];
  return (await digestOf(member)).sha256 === (await digestOf(file)).sha256 ? [] : ["Contents differ"];
}

async function report(job: Job, { path }: Entry, differences: readonly string[]): Promise<void> {
  for (const difference of differences) {
    job.noteDifference();
    await job.terminal.print(`${escaped(path)}: ${difference}`);
    // That says it all.
    if (difference === "Size differs") return;
  }
}
