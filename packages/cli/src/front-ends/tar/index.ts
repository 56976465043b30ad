import { ArchiveError } from "@raft-archive/core";
import { isClosedPipe, type Terminal } from "../../terminal/terminal.ts";
import { CommandLine, flagsIn } from "../shared/command-line.ts";
import { TAR } from "./flags.ts";
import { Job, MODES } from "./job.ts";

export { TAR as tool };

export async function run(words: readonly string[], terminal: Terminal): Promise<void> {
  const typed = new CommandLine(words, TAR, { bundled: true });
  if (await typed.answer(terminal)) return;
  const mode = typed.mode(MODES);
  // The variable serves every mode, so what it holds for the others is no fault.
  const usual = flagsIn("TAR_OPTIONS", TAR).filter(
    ({ flag = "" }) => TAR.flags[flag]?.modes?.includes(TAR.flags[mode].short ?? "") ?? true,
  );
  const line = usual.length > 0 ? new CommandLine(words, TAR, { bundled: true, usual }) : typed;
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
