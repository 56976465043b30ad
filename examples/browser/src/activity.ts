// What the page shows of jobs: progress, outcomes, and the question for a password.
import type { Warning } from "raft-archive";
import { byId } from "./dom.ts";
import type { Archive, News } from "./jobs.ts";
import { STOPPED } from "./runner.ts";
import { visible } from "./words.ts";
import type { Failure } from "./worker.ts";

const MOST_WARNINGS = 3;

let running = 0;

export function say(text: string, failed = false): void {
  byId("status").textContent = text;
  byId("status").classList.toggle("failed", failed);
}

export function describe({ entry, message }: Partial<Failure | Warning>): string {
  return visible(entry === undefined ? `${message}` : `${entry}: ${message}`);
}

export function sayFailure(error: unknown): void {
  if (error !== STOPPED) say(describe(error as Failure), true);
}

/** Runs `job` with the progress bar showing, and again with a password for as long as one is needed and given. */
export async function attend<Result>(
  archive: Archive | undefined,
  job: (onNews: (news: News) => void) => Promise<Result>,
): Promise<{ result: Result; warnings: string }> {
  for (;;) {
    const warnings: string[] = [];
    try {
      const result = await showingProgress(() =>
        job(({ done, warning }) => {
          if (done !== undefined && Number.isFinite(done)) byId<HTMLProgressElement>("progress").value = done;
          // The library's own words name a flag, which the page does not have.
          if (warning) warnings.push(warning.code === "not-encrypted" ? "it is not encrypted" : describe(warning));
        }),
      );
      const more = warnings.length > MOST_WARNINGS ? [`and ${warnings.length - MOST_WARNINGS} more warnings`] : [];
      return { result, warnings: [...warnings.slice(0, MOST_WARNINGS), ...more].join("; ") };
    } catch (error) {
      if (!archive || (error as Failure).code !== "password") throw error;
      const password = await askPassword(archive);
      if (password === undefined) throw new Error(`${archive.file.name} needs its password.`);
      archive.password = password;
    }
  }
}

async function showingProgress<Result>(job: () => Promise<Result>): Promise<Result> {
  running++;
  byId("progress").removeAttribute("value");
  byId("working").hidden = false;
  try {
    return await job();
  } finally {
    byId("working").hidden = --running === 0;
  }
}

async function askPassword({ file, password }: Archive): Promise<string | undefined> {
  const [dialog, key] = [byId<HTMLDialogElement>("unlock"), byId<HTMLInputElement>("key")];
  byId("unlock-reason").textContent = `${password === undefined ? "" : "Wrong password. "}Password for ${file.name}`;
  key.value = dialog.returnValue = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  return dialog.returnValue === "unlock" ? key.value : undefined;
}
