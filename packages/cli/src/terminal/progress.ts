import type { Progress } from "@raft-archive/all";
import { counted, readableSize } from "./display.ts";

const FIRST_DRAW_MS = 300;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;

/** One line on a terminal that is redrawn in place. Short jobs end before it appears. */
export class ProgressBar {
  /** The content's expected length, for a job whose input does not tell. */
  totalBytes: number | undefined;

  readonly #start = performance.now();
  #latest?: Progress;
  #shown = false;

  constructor() {
    // A timer, because an encoder can take a whole block at once and then work for seconds.
    setInterval(() => this.#draw(), REDRAW_MS).unref();
  }

  update(progress: Progress): void {
    this.#latest = progress;
  }

  #draw(): void {
    const elapsed = performance.now() - this.#start;
    if (!this.#latest || elapsed < FIRST_DRAW_MS) return;
    const line = progressLine(this.#latest, elapsed / 1000, this.totalBytes);
    process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    this.#shown = true;
  }

  /** Frees the line, until there is new progress. */
  clear(): void {
    this.#latest = undefined;
    if (this.#shown) process.stderr.write("\r\x1b[K");
    this.#shown = false;
  }
}

export function progressLine(
  { entries, bytes, inputBytes, inputSize }: Progress,
  seconds: number,
  totalBytes?: number,
): string {
  const amount = `${readableSize(bytes)}  ${readableSize(bytes / seconds)}/s`;
  const share = Math.min(inputSize ? inputBytes / inputSize : totalBytes ? bytes / totalBytes : 0, 1);
  if (share === 0) return `${amount}  ${counted(entries, "entry", "entries")}`;
  const filled = Math.round(share * BAR_WIDTH);
  const left = Math.ceil((seconds * (1 - share)) / share);
  const clock = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  const percent = String(Math.floor(share * 100)).padStart(3);
  return `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)} ${percent}%  ${amount}  ${clock} left`;
}
