import type { Chunks } from "../base/bytes.ts";
import { ArchiveError } from "../base/errors.ts";
import { type Limits, resolveLimits } from "../base/limits.ts";
import type { CommonOptions, Progress } from "../base/options.ts";
import type { Source } from "../stream/source.ts";
import { type ScratchFile, Spool } from "../stream/spool.ts";
import { Lifetime } from "./lifetime.ts";
import type { Context } from "./plugin.ts";

/** What one reader or writer keeps track of: limits, warnings, progress and spools. */
export class Operation extends Lifetime {
  readonly limits: Limits;
  readonly progress: Progress = { entries: 0, path: "", bytes: 0, inputBytes: 0 };

  readonly #options: CommonOptions;
  readonly #createScratchFile?: () => ScratchFile;
  readonly #warned = new Set<string>();

  constructor(options: CommonOptions, createScratchFile?: () => ScratchFile) {
    super(options.signal);
    if (options.threads !== undefined && !(Number.isInteger(options.threads) && options.threads > 0)) {
      throw new ArchiveError("usage", "the number of threads must be a whole number, 1 or more");
    }
    this.limits = resolveLimits(options.limits);
    this.#options = options;
    this.#createScratchFile = createScratchFile;
  }

  contextFor(name: string | undefined): Context {
    return {
      name,
      limits: this.limits,
      warn: (code, message, entry) => this.warn(code, message, entry),
      warnOnce: (code, message, entry) => this.warnOnce(code, message, entry),
      pace: () => this.pace(),
      createSpool: () => this.createSpool(),
    };
  }

  warn(code: string, message: string, entry?: string): void {
    this.#options.onWarning?.({ code, message, entry });
  }

  warnOnce(code: string, message: string, entry?: string): void {
    if (this.#warned.has(code)) return;
    this.#warned.add(code);
    this.warn(code, message, entry);
  }

  beginEntry(path: string): void {
    this.progress.entries++;
    this.progress.path = path;
    this.advance(0);
  }

  advance(bytes: number): void {
    this.progress.bytes += bytes;
    this.#options.onProgress?.({ ...this.progress });
  }

  get spoolsInMemory(): boolean {
    return !this.#createScratchFile;
  }

  /** A copy of an input that can seek. */
  spoolInput(chunks: Chunks): Promise<Source> {
    return this.createSpool().toSource(chunks);
  }

  createSpool(): Spool {
    const spool: Spool = new Spool(
      this.#createScratchFile,
      this.defer(() => spool.release()),
    );
    return spool;
  }
}
