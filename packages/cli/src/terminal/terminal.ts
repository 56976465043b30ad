import fs from "node:fs";
import { ArchiveError, type Progress } from "@raft-archive/all";
import { encodeText, type MaybePromise, Sink } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";
import { errorCode, statusOf, writeSome } from "@raft-archive/disk/internal";
import { counted, jsonLine, type Paint, painter, printable } from "./display.ts";
import { LikeErrors } from "./like-errors.ts";
import { ProgressBar } from "./progress.ts";

const INTERRUPTS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const CLEAN_UP_MS = 2000;
const COLOURS = { error: "red", warning: "yellow", note: "dim" } as const;

interface Message {
  message: string;
  code?: string;
  entry?: string;
  offset?: number;
  hint?: string;
}

/** Checked without touching `process.stdout`, whose set-up costs more than listing a small archive. */
export function isTerminal(fd: 0 | 1 | 2): boolean {
  if (kindOf(fd)?.isCharacterDevice() === false) return false;
  try {
    return [() => process.stdin, () => process.stdout, () => process.stderr][fd]().isTTY === true;
  } catch {
    return false;
  }
}

/** Windows cannot describe every handle, a console's among them. */
function kindOf(fd: number): fs.BigIntStats | undefined {
  try {
    return statusOf(fd);
  } catch {
    return undefined;
  }
}

/** The reader of standard output has gone, as `head` does. */
export class OutputClosed extends Error {}

export function isClosedPipe(error: unknown): boolean {
  return error instanceof OutputClosed || (error instanceof ArchiveError && errorCode(error.cause) === "EPIPE");
}

/** Data goes to standard output and all else to standard error. This also keeps the exit status. */
export class Terminal {
  readonly outputIsTerminal: boolean = isTerminal(1);
  /** Colours for standard output. */
  readonly paint: Paint = painter(this.outputIsTerminal);
  quiet = false;
  /** True if standard output only tells of the work, which then goes on when nobody reads it any more. */
  isCommentary = false;
  /** How standard error tells of entries that fail. */
  messages: "grouped" | "each" | "json" = "grouped";
  exitCode = 0;
  /** The exit status for a failure that is not wrong usage. */
  failureStatus = 1;
  /** The signal that interrupted the command, to be raised again once it has cleaned up. */
  interruption?: NodeJS.Signals;

  readonly #interactive = isTerminal(2);
  readonly #paintMessage = painter(this.#interactive);
  readonly #output = new Sink((chunk) =>
    writeOutput(chunk, this.outputIsTerminal).catch((error) => {
      if (!this.isCommentary || !isClosedPipe(error)) throw error;
    }),
  );
  readonly #start = process.uptime();
  #bar?: ProgressBar;
  #lastHint?: string;
  readonly #likeErrors = new LikeErrors();
  #archive?: string;
  #failures = 0;
  #failuresBefore = 0;
  readonly #secrets: readonly string[];

  /** `secrets` are cut from every line of standard error, whichever message quotes them. */
  constructor(secrets: readonly string[]) {
    this.#secrets = secrets.map(printable);
  }

  async write(bytes: Uint8Array): Promise<void> {
    await this.#output.writeAll([bytes]);
    if (this.outputIsTerminal) await this.flush();
  }

  print(line: string): MaybePromise<void> {
    const bytes = encodeText(`${line}\n`);
    return this.outputIsTerminal ? this.write(bytes) : this.#output.write(bytes);
  }

  flush(): Promise<void> {
    this.#bar?.clear();
    return this.#output.flush();
  }

  /** A line for standard error, which the caller has made printable. */
  say(line: string): void {
    this.#bar?.clear();
    if (process.stderr.listenerCount("error") === 0) process.stderr.on("error", () => {});
    process.stderr.write(`${this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, ""), line)}\n`);
  }

  readonly warn = (warning: Message): void => {
    if (!this.quiet) this.#tell("warning", warning);
  };

  /** For what is worth knowing and is nobody's fault. */
  note(note: Message): void {
    if (!this.quiet) this.#tell("note", note);
  }

  readonly fail = (error: ArchiveError): void => {
    this.sumUpErrors();
    this.#count(error);
    this.#tell("error", error);
  };

  /** For one entry among many that may fail alike. */
  readonly failEntry = (error: ArchiveError): void => {
    this.#count(error);
    if (this.messages !== "grouped" || this.#likeErrors.admit(error)) this.#tell("error", error);
  };

  /** Tells how many errors were held back. */
  sumUpErrors(): void {
    for (const { count, message } of this.#likeErrors.takeRest()) {
      this.#tell("error", { message: `and ${counted(count, "more entry", "more entries")}: ${message}` });
    }
  }

  /** From now on, messages and `qualified` name this archive. */
  beginArchive(name: string | undefined): void {
    this.sumUpErrors();
    this.#archive = name;
    this.#failuresBefore = this.#failures;
  }

  /** Whether anything has failed in the archive in hand. */
  get hasFailed(): boolean {
    return this.#failures > this.#failuresBefore;
  }

  /** An entry's path, behind its archive's name where there are several. */
  qualified(path: string): string {
    return this.#archive === undefined ? path : `${this.#archive}!/${path}`;
  }

  #count({ code }: ArchiveError): void {
    this.#failures++;
    this.exitCode = code === "usage" ? 2 : Math.max(this.exitCode, this.failureStatus);
  }

  #tell(level: keyof typeof COLOURS, { code, message, entry, offset, hint }: Message): void {
    const archive = this.#archive;
    if (this.messages === "json") {
      this.say(jsonLine({ level, code, archive, entry, message, offset, hint }));
      return;
    }
    const subject = entry === undefined ? archive : this.qualified(entry);
    const text =
      (subject === undefined ? "" : `${subject}: `) + message + (offset === undefined ? "" : `, at byte ${offset}`);
    this.say(`raft: ${this.#paintMessage(COLOURS[level], `${level}:`)} ${printable(text)}`);
    if (hint && hint !== this.#lastHint) this.say(`  ${this.#paintMessage("cyan", "hint:")} ${printable(hint)}`);
    if (level === "error") this.#lastHint = hint;
  }

  /** A progress bar, on a terminal only. */
  startProgress(): ProgressBar | undefined {
    if (this.#interactive && !this.quiet && process.env.TERM !== "dumb") this.#bar ??= new ProgressBar();
    return this.#bar;
  }

  /** The `onProgress` option that draws it. */
  progress(): ((progress: Progress) => void) | undefined {
    const bar = this.startProgress();
    return bar && ((progress) => bar.update(progress));
  }

  /** The closing line, on a terminal only: a script hears nothing when all went well. */
  summarise(text: string): void {
    this.sumUpErrors();
    if (!this.#interactive || this.quiet || this.messages === "json") return;
    const seconds = (process.uptime() - this.#start).toFixed(1);
    const mark =
      this.hasFailed || (this.exitCode !== 0 && this.#archive === undefined)
        ? this.#paintMessage("red", "✗")
        : this.#paintMessage("green", "✓");
    this.say(`${mark} ${printable(text)} ${this.#paintMessage("dim", `(${seconds} s)`)}`);
  }

  /** For a command that makes files: Ctrl-C aborts it, so that it removes what is unfinished. */
  interruptSignal(): AbortSignal {
    const controller = new AbortController();
    for (const signal of INTERRUPTS) {
      process.once(signal, () => {
        this.interruption = signal;
        controller.abort();
        setTimeout(() => process.kill(process.pid, signal), CLEAN_UP_MS);
      });
    }
    return controller.signal;
  }
}

/** A console on Windows takes bytes in its own code page, and `process.stdout` knows how to give it text. */
function writeToTerminal(chunk: Uint8Array): Promise<void> {
  if (process.stdout.listenerCount("error") === 0) process.stdout.on("error", () => {});
  return new Promise((resolve, reject) => process.stdout.write(chunk, (error) => (error ? reject(error) : resolve())));
}

async function writeOutput(chunk: Uint8Array, toTerminal: boolean): Promise<void> {
  try {
    if (toTerminal) return await writeToTerminal(chunk);
    const isFile = kindOf(1)?.isFile();
    for (let rest = chunk; rest.length > 0; )
      rest = rest.subarray(isFile ? fs.writeSync(1, rest) : await writeSome({ fd: 1 }, rest));
  } catch (error) {
    // Not an ArchiveError, which would be taken for the failure of one entry.
    throw errorCode(error) === "EPIPE"
      ? new OutputClosed()
      : new OutputFailed(ioError("write to standard output", error));
  }
}

export class OutputFailed extends Error {
  readonly reason: ArchiveError;

  constructor(reason: ArchiveError) {
    super(reason.message);
    this.reason = reason;
  }
}
