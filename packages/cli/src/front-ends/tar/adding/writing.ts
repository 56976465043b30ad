// The modes -c, -r, -u and -A.

import fs from "node:fs";
import { ArchiveError, type Entry, type Timestamp, toUnixTime } from "@raft-archive/core";
import {
  type Consume,
  linksFor,
  type Member,
  openWriter,
  tidyPath,
  transfer,
  truePath,
} from "@raft-archive/core/internal";
import { onDisk, openAppender, pathFrom, statusOf } from "@raft-archive/disk/internal";
import { usageError } from "../../../command-line/arguments.ts";
import { outputOf, readOptions } from "../../../command-line/options.ts";
import { pack, packOptions } from "../../shared/packing.ts";
import type { Job } from "../job.ts";
import { overrides } from "../overrides.ts";
import { renaming } from "../renaming.ts";
import { choosing, readMembers } from "../selection.ts";
import { chain, mapOf } from "../steps.ts";
import { formatOf, layoutOf } from "./layout.ts";
import { operandsOf } from "./operands.ts";
import { Trees } from "./trees.ts";

export async function write(job: Job): Promise<void> {
  const { line, mode, archive, terminal, reporter } = job;
  if (archive === "-" && (mode !== "create" || line.has("verify"))) {
    throw usageError("-r, -u, -A and -W need an archive file, named with -f");
  }
  const operands = operandsOf(job);
  const changes = chain(renaming(job), overrides(job));
  const members = await readMembers(job);
  const copying = mapOf(chain(choosing(job, members), changes));
  const given = packOptions(line, terminal);
  const hasPassword = line.has("password") || line.has("password-file");
  // With an archive among the operands the password is for reading that, as in "raft convert".
  const encrypt = hasPassword && mode !== "concatenate" && !line.operands.some((name) => name.startsWith("@"));
  const { password } = readOptions(line, terminal);
  const options = { ...given, format: formatOf(job, given.format), onWarning: job.warn, password, encrypt };
  const fresh = { ...options, ...layoutOf(job, options) };
  const grows = mode !== "create" && fs.existsSync(onDisk(archive)) && statusOf(archive).size > 0;
  const storedTimes = grows && mode === "update" ? await readTimes(job) : undefined;
  const output = outputOf(archive, fresh, terminal);
  const trees = new Trees(job, members, changes);
  const writer = await (grows ? openAppender(archive, options) : openWriter(output, fresh, { fromDisk: true }));

  const report = await pack(writer, job.fail, async (add) => {
    const announcing =
      (originalOf: (origin: Member) => string): Consume =>
      async (entry, origin) => {
        if (storedTimes && !isNewer(entry, storedTimes.get(tidyPath(truePath(entry))))) return false;
        await reporter.announce(entry, originalOf(origin));
        return add(entry, origin);
      };
    const walker = trees.walkerFor(writer, output, options);
    const addFromDisk = trees.recording(announcing(() => trees.nameInHand));
    let hasCopied = false;
    for await (const { name, cwd, isArchive, recurse } of operands) {
      if (!isArchive) {
        trees.operand = name;
        await transfer(walker.walk([name], cwd, recurse), addFromDisk, { links: "listed" });
        continue;
      }
      const location = name === "-" || /^https?:\/\//i.test(name) ? name : pathFrom(cwd, name);
      const reader = await job.open(location, { signal: options.signal });
      reporter.from(reader.format);
      await transfer(
        reader,
        announcing(({ entry }) => entry.path),
        {
          map: copying,
          ...linksFor(writer),
          ...(line.has("hard-dereference") && { links: "copied", onLinkCopied: undefined }),
        },
      );
      reporter.from(undefined);
      hasCopied = true;
    }
    if (!grows && !hasCopied) walker.checkNotOnlyOutput();
  });
  if (!report) return;
  if (hasPassword && !fresh.encrypt) job.warn({ message: "the output is not encrypted" });
  reporter.total(report.bytesWritten);
  if (line.has("verify")) await (await import("../comparing.ts")).verify(job, trees.stored);
  if (!line.has("remove-files")) return;
  if (terminal.exitCode !== 0 || trees.hasFailed || report.losses.entry || report.losses.content) {
    throw new ArchiveError("io", "--remove-files removed nothing, as not everything was stored whole");
  }
  trees.removeStored();
}

async function readTimes(job: Job): Promise<Map<string, Timestamp | undefined>> {
  const times = new Map<string, Timestamp | undefined>();
  for await (const { entry } of await job.open()) times.set(tidyPath(truePath(entry)), entry.mtime);
  return times;
}

/** A stored time without a fraction has probably lost it, so then only whole seconds are compared. */
function isNewer({ mtime }: Entry, stored: Timestamp | undefined): boolean {
  if (!mtime || !stored) return true;
  const [ours, theirs] = [toUnixTime(mtime), toUnixTime(stored)];
  if (ours.seconds !== theirs.seconds) return ours.seconds > theirs.seconds;
  return theirs.nanoseconds > 0 && ours.nanoseconds > theirs.nanoseconds;
}
