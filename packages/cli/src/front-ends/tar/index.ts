import { ArchiveError } from "@raft-archive/core";
import { isClosedPipe, type Terminal } from "../../terminal/terminal.ts";
import { CommandLine } from "../shared/command-line.ts";
import { TAR } from "./flags.ts";
import { Job, MODES } from "./job.ts";

export { TAR as tool };

export async function run(words: readonly string[], terminal: Terminal): Promise<void> {
  const line = new CommandLine(words, TAR, { bundled: true });
  if (await line.answer(terminal)) return;
  const job = new Job(line.mode(MODES), line, terminal);
  try {
    await perform(job);
  } catch (error) {
    if (!(error instanceof ArchiveError) || error.code === "usage") throw error;
    if (terminal.interruption || isClosedPipe(error)) throw error;
    await terminal.flush();
    job.fail(error);
  } finally {
    job.reporter.close();
  }
}

async function perform(job: Job): Promise<void> {
  if (job.isAdding) return (await import("./adding/writing.ts")).write(job);
  if (job.mode === "delete") return (await import("./deleting.ts")).remove(job);
  if (job.mode === "compare") return (await import("./comparing.ts")).compare(job);
  return (await import("./reading.ts")).read(job);
}
