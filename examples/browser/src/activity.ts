// What the page shows of jobs: progress, outcomes, and the question for a password.
import { ask, byId, element, keepingFocus } from "./dom.ts";
import type { Tell } from "./jobs.ts";
import type { Run, Runner } from "./runner.ts";
import { describe, type Failure, visible } from "./words.ts";

/** An archive's name, and the password that has worked on it. */
export interface Secret {
  name: string;
  password?: string;
}

export type Job<Result> = (run: Run, password: string | undefined) => Promise<Result>;

const MOST_WARNINGS = 3;

/** How far each running job is. */
const running = new Map<Runner, number>();
/** There is one dialog, so questions take turns. */
let lastQuestion: Promise<unknown> = Promise.resolve();

/** Removes the lines of the jobs that have ended. */
export function clearOutcomes(): void {
  for (const line of byId("status").querySelectorAll(":not(.working)")) line.remove();
}

/** Adds a line to the status, and returns what sets it. */
export function newLine(): (text: string, state?: "working" | "failed") => void {
  clearOutcomes();
  const line = byId("status").appendChild(element("p", {}));
  return (text, state) => {
    Object.assign(line, { textContent: text, className: state ?? "" });
    line.scrollIntoView({ block: "nearest" });
  };
}

export function isSaving(): boolean {
  return byId("status").querySelector(".working") !== null;
}

export function cancelAll(): void {
  for (const runner of running.keys()) runner.stop();
}

/** Runs `job` with the progress bar showing, and again with a password for as long as one is needed and given. */
export async function attend<Result>(
  runner: Runner,
  archive: Secret | undefined,
  job: Job<Result>,
): Promise<{ result: Result; warnings: string[] }> {
  let password = archive?.password;
  for (let wasAsked = false; ; wasAsked = true) {
    try {
      const outcome = await attempt(runner, (run) => job(run, password));
      if (archive && wasAsked) archive.password = password;
      return outcome;
    } catch (error) {
      if (!archive || (error as Failure).code !== "password") throw error;
      const question = `${wasAsked ? "Wrong password. " : ""}Password for ${visible(archive.name)}`;
      password = await askPassword(question);
      if (password === undefined) throw new Error(`${archive.name} needs its password.`);
    }
  }
}

async function attempt<Result>(runner: Runner, job: (run: Run) => Promise<Result>) {
  const warnings: string[] = [];
  const note: Tell = ({ done, warning }) => {
    if (done !== undefined && Number.isFinite(done)) running.set(runner, done);
    showProgress();
    // The library's own words name a flag, which the page does not have.
    if (warning) warnings.push(warning.code === "not-encrypted" ? "it is not encrypted" : describe(warning));
  };
  running.set(runner, 0);
  showProgress();
  try {
    const result = await job((name, request, onNews) =>
      runner.run(name, request, (news) => {
        note(news);
        onNews?.(news);
      }),
    );
    const more = warnings.length > MOST_WARNINGS ? [`and ${warnings.length - MOST_WARNINGS} more warnings`] : [];
    return { result, warnings: [...warnings.slice(0, MOST_WARNINGS), ...more] };
  } finally {
    running.delete(runner);
    showProgress();
  }
}

function showProgress(): void {
  const progress = byId<HTMLProgressElement>("progress");
  const done = [...running.values()].reduce((sum, part) => sum + part, 0);
  if (done > 0) progress.value = done / running.size;
  else progress.removeAttribute("value");
  const label = running.size > 1 ? "Cancel all" : "Cancel";
  if (byId("cancel").textContent !== label) byId("cancel").textContent = label;
  keepingFocus(() => (byId("working").hidden = running.size === 0));
}

function askPassword(question: string): Promise<string | undefined> {
  const answer = lastQuestion.then(async () => {
    const key = byId<HTMLInputElement>("key");
    byId("unlock-reason").textContent = question;
    const password = (await ask("unlock")) ? key.value : undefined;
    key.value = "";
    return password;
  });
  lastQuestion = answer;
  return answer;
}
