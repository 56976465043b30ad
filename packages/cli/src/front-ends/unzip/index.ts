import fs from "node:fs";
import { registry } from "@raft-archive/all";
import { ArchiveError } from "@raft-archive/core";
import { compileGlob, openCursor } from "@raft-archive/core/internal";
import { host, isDirectory, onDisk } from "@raft-archive/disk/internal";
import { usageError } from "../../command-line/arguments.ts";
import { VERSION } from "../../command-line/version.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import { CommandLine, wordsOf } from "../shared/command-line.ts";
import { print, test } from "./contents.ts";
import { extract } from "./extracting.ts";
import { UNZIP, ZIPINFO } from "./flags.ts";
import { Job } from "./job.ts";
import { list } from "./listing.ts";
import { Overwriting } from "./overwriting.ts";
import { STATUS, statusOfError } from "./status.ts";
import { zipinfo } from "./zipinfo.ts";

export { UNZIP as tool };

export async function run(words: readonly string[], terminal: Terminal): Promise<void> {
  try {
    terminal.exitCode = await unzip(parse(words), terminal);
  } catch (error) {
    if (!(error instanceof ArchiveError) || terminal.interruption) throw error;
    terminal.fail(error);
    terminal.exitCode = statusOfError(error, false);
  }
}

function parse(words: readonly string[]): CommandLine {
  if (words[0]?.startsWith("-Z")) return new CommandLine([...usualWords("ZIPINFO"), ...words], ZIPINFO);
  const line = new CommandLine([...usualWords("UNZIP"), ...(words.length > 0 ? words : ["--help"])], UNZIP);
  if (line.has("zipinfo")) throw usageError("-Z must be the first flag");
  return line;
}

/** Makefiles also use these variables for the program's name. */
function usualWords(variable: string): string[] {
  const words = wordsOf(process.env[variable] || process.env[`${variable}OPT`] || "");
  return words[0]?.startsWith("-") ? words : [];
}

async function unzip(line: CommandLine, terminal: Terminal): Promise<number> {
  if (await line.answer(terminal)) return STATUS.success;
  if (line.operands.length === 0) {
    if (!line.has("verbose")) throw usageError("no archive was named", 'See "raft unzip --help".');
    await terminal.print(`raft ${VERSION}`);
    return STATUS.success;
  }
  const overwriting = new Overwriting(line, terminal);
  const action = actionOf(line);
  if (action && line.has("directory")) terminal.say("caution:  not extracting; -d ignored");
  const signal = action ? undefined : terminal.interruptSignal();
  terminal.isCommentary = action === undefined || action === test;
  const statuses: number[] = [];
  try {
    for (const archive of await findArchives(line.operands[0])) {
      const job = new Job(archive, line, terminal, signal);
      if (statuses.length > 0) await job.tell("");
      statuses.push(await job.run(action ?? (() => extract(job, overwriting))));
    }
  } finally {
    overwriting.close();
  }
  if (statuses.length > 1 && line.count("quiet") < 3) await summarise(statuses, line, terminal);
  return Math.max(...statuses);
}

/** Undefined for extraction. */
function actionOf(line: CommandLine): ((job: Job) => Promise<void>) | undefined {
  if (line.has("zipinfo")) return zipinfo;
  if (line.has("test")) return test;
  if (line.has("pipe") || line.has("to-stdout")) return print;
  if (line.has("list") || line.has("verbose")) return list;
  return line.has("comment") ? async () => {} : undefined;
}

/** The name may lack its ".zip", or have wildcards in its last part. */
async function findArchives(name: string): Promise<string[]> {
  const spellings = [name, `${name}.zip`, `${name}.ZIP`];
  const isFile = (path: string): boolean => fs.existsSync(onDisk(path)) && !isDirectory(path);
  if (name === "-") return [name];
  const [exact, other] = spellings.filter(isFile);
  // "unzip tool" must still work once it has made the file "tool".
  if (exact) return [other && !(await isArchive(exact)) ? other : exact];
  const pattern = host.splitRoot(name)[1].replace(/^.*\//s, "");
  const directory = name.slice(0, name.length - pattern.length);
  if (!/[*?[]/.test(pattern) || !fs.existsSync(onDisk(`${directory}.`))) return [name];
  const names = fs.readdirSync(onDisk(`${directory}.`)).sort();
  const matching = (glob: string): string[] =>
    names
      .filter(compileGlob(glob))
      .map((one) => directory + one)
      .filter(isFile);
  return [matching(pattern), matching(`${pattern}.zip`)].find((found) => found.length > 0) ?? [name];
}

function isArchive(file: string): Promise<boolean> {
  return openCursor(file, { registry }).then(
    (reader) => reader.close().then(() => true),
    () => false,
  );
}

async function summarise(statuses: readonly number[], line: CommandLine, terminal: Terminal): Promise<void> {
  const outcomes: [count: number, one: string, many: string][] = [
    [
      statuses.filter((one) => one === STATUS.success).length,
      "was successfully processed",
      "were successfully processed",
    ],
    [statuses.filter((one) => one === STATUS.warning).length, "had warnings", "had warnings"],
    [statuses.filter((one) => one > STATUS.warning).length, "had fatal errors", "had fatal errors"],
  ];
  const lines = outcomes
    .filter(([count]) => count > 0)
    .map(([count, one, many]) => (count === 1 ? `1 archive ${one}.` : `${count} archives ${many}.`));
  const text = `\n${lines.join("\n")}`;
  if (line.has("test")) return terminal.print(text);
  await terminal.flush();
  terminal.say(text);
}
