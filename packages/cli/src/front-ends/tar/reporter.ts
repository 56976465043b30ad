import fs from "node:fs";
import { type Entry, encodeText, type MaybePromise } from "@raft-archive/core";
import { ioError } from "@raft-archive/core/internal";
import { onDisk } from "@raft-archive/disk/internal";
import { readableSize } from "../../terminal/display.ts";
import type { Terminal } from "../../terminal/terminal.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { escaped, Listing } from "../shared/listing.ts";
import { Checkpoints } from "./values/checkpoints.ts";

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
  readonly #checkpoints?: Checkpoints;
  readonly #indexFile?: number;
  #listing!: Listing;

  constructor(line: CommandLine, terminal: Terminal, setting: Setting) {
    this.#line = line;
    this.#terminal = terminal;
    this.#setting = setting;
    this.#hasGnuColumns = setting.isGnu || line.has("full-time") || line.has("utc");
    this.#verbosity = line.has("utc") ? 2 : line.count("verbose") + line.count("list");
    if (line.has("checkpoint") || line.has("checkpoint-action")) {
      this.#checkpoints = new Checkpoints(
        line.text("checkpoint") ?? "",
        line.text("checkpoint-action"),
        setting.isAdding,
      );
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
    this.#note(this.#checkpoints?.pass(entry.size));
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
    this.#note(this.#checkpoints?.finish());
  }

  #describe(entry: Entry): string {
    if (this.#verbosity === 1) return escaped(this.#listing.name(entry));
    const [numericOwner, fullTime, utc] = ["numeric-owner", "full-time", "utc"].map((flag) => this.#line.has(flag));
    if (!this.#hasGnuColumns) return this.#listing.tarLine(entry, numericOwner);
    return this.#listing.gnuTarLine(entry, { numericOwner, fullTime, utc });
  }

  #note(text: string | undefined): void {
    if (text) process.stderr.write(text);
  }
}
