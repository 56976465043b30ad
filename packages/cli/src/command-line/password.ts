import fs from "node:fs";
import { ArchiveError, type ReadOptions } from "@raft-archive/all";
import { ioError } from "@raft-archive/core/internal";
import { host } from "@raft-archive/disk/internal";
import { printable } from "../terminal/display.ts";
import { isTerminal, type Terminal } from "../terminal/terminal.ts";

const MOST_PROMPTS = 3;
// In raw mode Ctrl-C is a key like any other.
const INTERRUPTED = "\x03";

/** From the flag, the file, the environment or a prompt, in that order. */
export function choosePassword(
  given: string | undefined,
  file: string | undefined,
  terminal: Terminal,
): ReadOptions["password"] {
  if (given !== undefined) return given;
  if (file !== undefined) return readPasswordFile(file);
  const { RAFT_PASSWORD } = process.env;
  // As a callback it is used only where a password is needed.
  if (RAFT_PASSWORD) return ({ attempt }) => (attempt === 1 ? RAFT_PASSWORD : undefined);
  let givenUp = false;
  return async ({ entry, attempt, encrypting }) => {
    if (encrypting) return askForNew(terminal);
    givenUp ||= attempt > MOST_PROMPTS;
    if (givenUp) return undefined;
    const question = `${attempt > 1 ? "Wrong password. " : ""}Password${entry ? ` for ${printable(entry)}` : ""}`;
    const answer = await ask(question, terminal);
    givenUp = !answer;
    return answer;
  };
}

/** Asks twice, because a slip here would lock the archive for good. */
async function askForNew(terminal: Terminal): Promise<string | undefined> {
  const answer = await ask("Password to encrypt with", terminal);
  if (!answer || answer === (await ask("The same again", terminal))) return answer;
  throw new ArchiveError("password", "the two passwords differ");
}

async function ask(question: string, terminal: Terminal): Promise<string | undefined> {
  if (!isTerminal(2)) return undefined;
  await terminal.flush();
  const answer = await prompt(question);
  if (answer !== INTERRUPTED) return answer || undefined;
  terminal.interruption = "SIGINT";
  throw new Error("interrupted");
}

function readPasswordFile(file: string): string {
  try {
    const bytes = fs.readFileSync(file);
    // Windows tools save text with a byte-order mark, often as UTF-16.
    const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).split(/[\r\n]/)[0];
  } catch (error) {
    throw ioError(`read the password file "${file}" as UTF-8 or UTF-16 text`, error);
  }
}

/** Asks on the terminal itself, since standard input may be carrying the archive. */
async function prompt(question: string): Promise<string | undefined> {
  const { ReadStream } = await import("node:tty");
  let keyboard: InstanceType<typeof ReadStream>;
  try {
    keyboard = new ReadStream(fs.openSync(host.keyboard, "r+"));
  } catch {
    return undefined;
  }
  keyboard.setRawMode(true).setEncoding("utf8");
  process.stderr.write(`${question}: `);
  const answer = await new Promise<string | undefined>((resolve) => {
    const typed: string[] = [];
    keyboard.on("close", () => resolve("")).on("error", () => resolve(""));
    keyboard.on("data", (keys: string) => {
      for (const key of keys) {
        if (key === INTERRUPTED) resolve(key);
        else if ("\r\n\x04".includes(key)) resolve(typed.join(""));
        else if (key === "\x7f" || key === "\b") typed.pop();
        else if (key === "\x15") typed.length = 0;
        else typed.push(key);
      }
    });
  });
  keyboard.setRawMode(false).destroy();
  process.stderr.write("\n");
  return answer;
}
