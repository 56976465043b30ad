import type { ArchiveError, ReadOptions, Warning } from "@raft-archive/core";
import type { Cursor } from "@raft-archive/core/internal";
import { usageError } from "../../command-line/arguments.ts";
import { openOperand } from "../../command-line/options.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { Reporter } from "./reporter.ts";
import { silencedWarnings } from "./values/warnings.ts";

export const MODES = ["create", "extract", "list", "append", "update", "concatenate", "delete", "compare"] as const;

type Mode = (typeof MODES)[number];

/** What every mode works with: the command line, and the way to tell of progress and faults. */
export class Job {
  readonly mode: Mode;
  readonly line: CommandLine;
  readonly terminal: Terminal;
  readonly archive: string;
  readonly isAdding: boolean;
  /** Whether to follow GNU tar, and not bsdtar, where one command line means different things to them. */
  readonly isGnu: boolean;
  readonly reporter: Reporter;
  readonly isSilenced: (code: string) => boolean;

  constructor(mode: Mode, line: CommandLine, terminal: Terminal) {
    const style = process.env.RAFT_TAR_STYLE || "bsd";
    if (style !== "bsd" && style !== "gnu") throw usageError(`RAFT_TAR_STYLE must be gnu or bsd, not "${style}"`);
    this.mode = mode;
    this.line = line;
    this.terminal = terminal;
    this.archive = line.text("file") ?? (process.env.TAPE || "-");
    this.isAdding = ["create", "append", "update", "concatenate"].includes(mode);
    this.isGnu = style === "gnu";
    this.isSilenced = silencedWarnings(line.list("warning") ?? []);
    const isOutputTaken = this.isAdding ? /^(-|\/dev\/stdout)$/.test(this.archive) : line.has("to-stdout");
    terminal.isCommentary = mode !== "list" && mode !== "delete" && !isOutputTaken;
    this.reporter = new Reporter(line, terminal, { isGnu: this.isGnu, isAdding: this.isAdding, isOutputTaken });
  }

  open(archive: string = this.archive, more?: ReadOptions): Promise<Cursor> {
    return openOperand(archive, this.line, this.terminal, { onWarning: this.warn, ...more });
  }

  readonly warn = (warning: Pick<Warning, "message" | "entry"> & { code?: string }): void => {
    if (!this.isSilenced(warning.code ?? "")) this.terminal.warn(warning);
  };

  readonly fail = (error: ArchiveError): void => {
    this.terminal.fail(error);
    if (this.isGnu) this.terminal.exitCode = 2;
  };

  /** To GNU tar, a file that differs or has changed is less than a failure. */
  noteDifference(): void {
    this.terminal.exitCode ||= 1;
  }
}
