import { ArchiveError, decodeText, type Entry, type Manner, type Warning } from "@raft-archive/core";
import {
  type Consume,
  type Cursor,
  Matcher,
  openCursor,
  readEach,
  type TransferOptions,
} from "@raft-archive/core/internal";
import { host } from "@raft-archive/disk/internal";
import { withoutSecrets } from "@raft-archive/http/internal";
import { inputOf, readOptions } from "../../command-line/options.ts";
import { printable } from "../../terminal/display.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { STATUS, statusOfError } from "./status.ts";

/** The warnings for which Info-ZIP, too, exits with 1. */
const COUNTED_WARNINGS = /^(absolute-path|empty)$|backslash/;

/** For an action that takes hard links as they are, and not what they lead to. */
export const AS_THEY_STAND: TransferOptions = { links: "listed" };

export const nameOf = ({ path, type }: Entry): string => (type === "directory" && path !== "/" ? `${path}/` : path);

/** Info-ZIP shows a control character as a caret and a letter. */
export const shown = (text: string): string =>
  printable(text.replace(/[\0-\x1f]/g, (control) => `^${String.fromCharCode(control.charCodeAt(0) + 64)}`));

/** The work on one archive: which entries take part, what is said, and the exit status that comes of it. */
export class Job {
  /** The name to show. */
  readonly archive: string;
  readonly line: CommandLine;
  readonly terminal: Terminal;
  readonly signal?: AbortSignal;
  /** How often -q was given. -p implies it twice. */
  readonly quiet: number;
  readonly includes: Matcher = new Matcher();
  readonly excludes: Matcher = new Matcher();
  reader!: Cursor;
  status: number = STATUS.success;
  /** How many entries the patterns took, and how many of those the password did not open. */
  selected = 0;
  locked = 0;

  readonly #location: string;
  #isOpen = false;

  constructor(archive: string, line: CommandLine, terminal: Terminal, signal?: AbortSignal) {
    this.#location = archive;
    this.archive = withoutSecrets(archive);
    this.line = line;
    this.terminal = terminal;
    this.signal = signal;
    this.quiet = line.has("pipe") || line.has("zipinfo") ? 2 : line.count("quiet");
    const [ignoreCase, crossesSlash] = [line.has("ignore-case"), !line.has("stop-at-slash")];
    const rules = { wildcards: true, anchored: true, recursive: false, ignoreCase, crossesSlash };
    // An -x before the archive's name means nothing.
    let patterns = this.includes;
    for (const { flag, value } of line.words.slice(line.words.findIndex(({ flag }) => !flag) + 1)) {
      if (flag === "exclude") patterns = this.excludes;
      else if (!flag) patterns.add(value, rules, [host.patternOf(value)]);
    }
  }

  get hasPatterns(): boolean {
    return this.includes.all.length + this.excludes.all.length > 0;
  }

  /** Returns the exit status. */
  async run(action: (job: Job) => Promise<void>): Promise<number> {
    try {
      await this.#open();
      if (this.reader.operation.progress.entries > 0) await action(this);
      else this.warn({ code: "empty", message: "the archive is empty", entry: this.archive });
    } catch (error) {
      if (!(error instanceof ArchiveError) || this.terminal.interruption) throw error;
      await this.terminal.flush();
      this.terminal.fail(error);
      this.raise(statusOfError(error, this.#isOpen));
    } finally {
      await this.reader?.close();
    }
    if (this.locked > 0) this.raise(this.locked === this.selected ? STATUS.wrongPassword : STATUS.warning);
    return this.status;
  }

  /** Hands each entry that the patterns take to `consume`. One that fails goes to `onError`, and the rest follow. */
  async each(consume: Consume, onError: (error: ArchiveError) => void, options: TransferOptions = {}): Promise<void> {
    const map = (entry: Entry): ReturnType<NonNullable<TransferOptions["map"]>> =>
      this.#takes(nameOf(entry)) && options.map?.(entry);
    const count: Consume = (entry, origin) => {
      this.selected++;
      return consume(entry, origin);
    };
    await readEach(this.reader, count, onError, { ...options, map: this.hasPatterns ? map : options.map });
    if (this.selected === 0 && this.hasPatterns) this.raise(STATUS.noMatch);
  }

  /** Names the patterns that matched nothing. */
  async reportUnmatched(say: (text: string) => unknown = (text) => this.terminal.say(text)): Promise<void> {
    const unmatched = this.includes.unmatched();
    if (unmatched.length > 0 && this.status <= STATUS.warning) this.raise(STATUS.noMatch);
    await this.terminal.flush();
    for (const pattern of unmatched) await say(`caution: filename not matched:  ${shown(pattern)}`);
    for (const pattern of this.excludes.unmatched()) {
      await say(`caution: excluded filename not matched:  ${shown(pattern)}`);
    }
  }

  /** A line for standard output, unless -q was given more than `tolerance` times. */
  async tell(text: string, tolerance = 0): Promise<void> {
    if (this.quiet <= tolerance) await this.terminal.print(text);
  }

  raise(status: number): void {
    this.status = Math.max(this.status, status);
  }

  /** Counts the failure of one entry towards the exit status. */
  count(error: ArchiveError): void {
    const status = statusOfError(error, true);
    if (status === STATUS.wrongPassword) this.locked++;
    else this.raise(status);
  }

  readonly fail = (error: ArchiveError): void => {
    this.terminal.fail(error);
    this.count(error);
  };

  readonly warn = (warning: Warning): void => {
    this.terminal.warn(warning);
    if (COUNTED_WARNINGS.test(warning.code)) this.raise(STATUS.warning);
  };

  async #open(): Promise<void> {
    const options = { ...readOptions(this.line, this.terminal), signal: this.signal, onWarning: this.warn };
    const manner: Manner = {};
    this.reader = await openCursor(inputOf(this.#location), options, (told) => Object.assign(manner, told));
    await this.tell(`Archive:  ${shown(this.archive)}`);
    // That is what a failed download leaves.
    if (this.reader.format === "empty") throw new ArchiveError("unrecognised", `"${this.archive}" is an empty file`);
    // A zip's directory, and with it the comment, is read for the first entry.
    await this.reader.peek();
    this.#isOpen = true;
    const { comment } = (manner.surroundings ?? {}) as { comment?: Uint8Array };
    // Info-ZIP ends a comment at a NUL, which keeps signatures off the screen.
    const text = comment
      ? decodeText(comment)
          .replace(/\0.*/s, "")
          .replace(/\r|\n$/g, "")
      : "";
    if (text) await this.tell(text.replace(/[^\t\n]+/g, shown), this.line.has("comment") ? Infinity : 0);
  }

  #takes(name: string): boolean {
    const isIncluded = this.includes.all.length === 0 || this.includes.match([name]).size > 0;
    return isIncluded && this.excludes.match([name]).size === 0;
  }
}
