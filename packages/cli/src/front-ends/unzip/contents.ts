// The actions that read contents and make no files: -t, -p and -c.
import { ArchiveError, encodeText } from "@raft-archive/core";
import { type Consume, drain } from "@raft-archive/core/internal";
import { printable } from "../../terminal/display.ts";
import { AS_THEY_STAND, type Job, nameOf, shown } from "./job.ts";
import { withLineEnds } from "./line-ends.ts";
import { announcement, methodOf, padded } from "./methods.ts";
import { STATUS } from "./status.ts";

const files = (count: number): string => `${count} ${count === 1 ? "file" : "files"}`;

/** As Info-ZIP does, it reports faults on standard output too. */
export async function test(job: Job): Promise<void> {
  const { terminal, reader } = job;
  const check: Consume = async (entry, origin) => {
    const name = shown(nameOf(entry));
    try {
      await drain(origin.open(false));
    } catch (error) {
      if (!(error instanceof ArchiveError) || reader.isFatal(error)) throw error;
      const verb = error.code === "password" || error.code === "unsupported" ? "skipping" : "testing";
      await terminal.print((job.quiet ? `${padded(name)}  ` : announcement(verb, name)) + printable(error.message));
      return job.count(error);
    }
    await job.tell(`${announcement("testing", name)} OK`);
  };
  await job.each(check, job.fail, AS_THEY_STAND);
  await job.reportUnmatched((text) => terminal.print(text));
  await job.tell(verdict(job), 1);
  if (job.locked > 0) await job.tell(`${files(job.locked)} skipped because of incorrect password.`, 1);
}

function verdict(job: Job): string {
  const [archive, tested] = [shown(job.archive), job.selected - job.locked];
  if (job.status > STATUS.warning) return `At least one error was detected in ${archive}.`;
  if (tested === 0) return `Caution:  zero files tested in ${archive}.`;
  if (job.hasPatterns || job.locked > 0) return `No errors detected in ${archive} for the ${files(tested)} tested.`;
  return `No errors detected in compressed data of ${archive}.`;
}

export async function print(job: Job): Promise<void> {
  const { terminal } = job;
  const copy: Consume = async (entry, origin) => {
    await job.tell(announcement(methodOf(origin).verb, shown(nameOf(entry))));
    // To Info-ZIP, a symbolic link's target is its content.
    if (entry.type === "symlink" && !origin.error) await terminal.write(encodeText(entry.linkTarget ?? ""));
    else for await (const chunk of withLineEnds(origin, job).open(true)) await terminal.write(chunk);
    await job.tell("");
  };
  await job.each(copy, job.fail, { links: job.hasPatterns ? "copied" : "kept" });
  await job.reportUnmatched();
}
