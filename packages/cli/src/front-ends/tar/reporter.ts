import fs from "node:fs";
import { type Entry, encodeText, type MaybePromise } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";
import { onDisk } from "@raft-archive/disk/internal";
import { usageError } from "../../command-line/arguments.ts";
import { readableSize } from "../../terminal/display.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { escaped, Listing } from "../shared/listing.ts";

const HEADER_SIZE = 512;
const RECORD_SIZE = 10240;

interface Setting {
  isGnu: boolean;
  isAdding: boolean;
  /** True if standard output carries an archive or contents. */
  isOutputTaken: boolean;
}

/** Says what the command line asks to hear: the listing, -v, checkpoints and totals. */
export class Reporter {
  readonly #line: CommandLine;
  readonly #terminal: Terminal;
  readonly #setting: Setting;
  readonly #hasGnuColumns: boolean;
  /** 0 says nothing of an entry, 1 its name, and 2 its details. */
  readonly #verbosity: number;
  readonly #checkpoints?: { every: number; isDot: boolean; passed: number };
  readonly #indexFile?: number;
  #listing!: Listing;
  #bytes = 0;

  constructor(line: CommandLine, terminal: Terminal, setting: Setting) {
    this.#line = line;
    this.#terminal = terminal;
    this.#setting = setting;
    this.#hasGnuColumns = setting.isGnu || line.has("full-time") || line.has("utc");
    this.#verbosity = line.has("utc") ? 2 : line.count("verbose") + line.count("list");
    if (line.has("checkpoint") || line.has("checkpoint-action")) {
      const [, dot, every] = /^(\.?)([1-9]\d*|)$/.exec(line.text("checkpoint") ?? "") ?? [];
      if (every === undefined) throw usageError("--checkpoint takes a number, with a dot before it for dots");
      const isDot = (line.text("checkpoint-action") ?? (dot || "echo")) !== "echo";
      this.#checkpoints = { every: Number(every || 10), isDot, passed: 0 };
    }
    this.from(undefined);
    const index = line.text("index-file");
    try {
      if (index !== undefined) this.#indexFile = fs.openSync(onDisk(index), "w");
    } catch (error) {
      throw ioError(`write "${index}"`, error);
    }
  }

  /** Names are spelled as their format has them. `format` is undefined for the disk. */
  from(format: string | undefined): void {
    this.#listing = new Listing(format ?? (this.#hasGnuColumns ? "tar" : undefined));
  }

  /** `original` is its name before any renaming. */
  announce(entry: Entry, original: string): MaybePromise<void> {
    if (this.#checkpoints) this.#passCheckpoints(entry, this.#checkpoints);
    if (this.#verbosity === 0) return;
    const { isGnu, isAdding, isOutputTaken } = this.#setting;
    const isListing = this.#line.has("list");
    const showsOrigin = isGnu && !this.#line.has("show-transformed-names");
    const text = this.#describe(showsOrigin ? { ...entry, path: original } : entry);
    if (this.#indexFile !== undefined) return fs.writeFileSync(this.#indexFile, encodeText(`${text}\n`));
    if (isListing || this.#line.has("compare") || (isGnu && !isOutputTaken)) return this.#terminal.print(text);
    this.#terminal.say(isGnu ? text : `${isAdding ? "a" : "x"} ${text}`);
  }

  total(bytes: number): void {
    if (!this.#line.has("totals")) return;
    this.#terminal.say(`Total bytes ${this.#setting.isAdding ? "written" : "read"}: ${bytes} (${readableSize(bytes)})`);
  }

  close(): void {
    if (this.#indexFile !== undefined) fs.closeSync(this.#indexFile);
    if (this.#checkpoints?.isDot && this.#checkpoints.passed > 0) this.#terminal.say("");
  }

  #describe(entry: Entry): string {
    if (this.#verbosity === 1) return escaped(this.#listing.name(entry));
    const [numericOwner, fullTime, utc] = ["numeric-owner", "full-time", "utc"].map((flag) => this.#line.has(flag));
    if (!this.#hasGnuColumns) return this.#listing.tarLine(entry, numericOwner);
    return this.#listing.gnuTarLine(entry, { numericOwner, fullTime, utc });
  }

  #passCheckpoints({ size = 0 }: Entry, checkpoints: { every: number; isDot: boolean; passed: number }): void {
    this.#bytes += HEADER_SIZE + size;
    const due = Math.floor(this.#bytes / RECORD_SIZE / checkpoints.every);
    if (due === checkpoints.passed) return;
    if (checkpoints.isDot) process.stderr.write(".".repeat(Math.min(due - checkpoints.passed, 80)));
    else this.#terminal.say(`raft: ${this.#setting.isAdding ? "Write" : "Read"} checkpoint ${due * checkpoints.every}`);
    checkpoints.passed = due;
  }
}
