import fs from "node:fs";
import type { PasswordRequest, ReadOptions } from "@raft-archive/all";
import { ioError } from "@raft-archive/core/internal";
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
  if (process.env.RAFT_PASSWORD) return process.env.RAFT_PASSWORD;
  let givenUp = false;
  return async (request) => {
    if (givenUp || !isTerminal(2)) return undefined;
    await terminal.flush();
    const answer = request.attempt <= MOST_PROMPTS ? await prompt(request) : undefined;
    if (answer === INTERRUPTED) {
      terminal.interruption = "SIGINT";
      throw new Error("interrupted");
    }
    givenUp = !answer;
    return answer || undefined;
  };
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
async function prompt({ entry, attempt }: PasswordRequest): Promise<string | undefined> {
  const { ReadStream } = await import("node:tty");
  let keyboard: InstanceType<typeof ReadStream>;
  try {
    keyboard = new ReadStream(fs.openSync(process.platform === "win32" ? "\\\\.\\CONIN$" : "/dev/tty", "r+"));
  } catch {
    return undefined;
  }
  keyboard.setRawMode(true).setEncoding("utf8");
  process.stderr.write(`${attempt > 1 ? "Wrong password. " : ""}Password${entry ? ` for ${printable(entry)}` : ""}: `);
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
