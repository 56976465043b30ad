import { usageError } from "../../../command-line/arguments.ts";
import { printable, readableSize } from "../../../terminal/display.ts";

const HEADER_SIZE = 512;
const RECORD_SIZE = 10240;
const MOST_DOTS = 80;

/** Counts records as tar would have them, and gives the text for each checkpoint that an entry passes. */
export class Checkpoints {
  readonly #every: number;
  /** Undefined for dots. */
  readonly #template?: string;
  readonly #direction: string;
  #bytes = 0;
  #passed = 0;

  constructor(interval: string, action: string | undefined, isAdding: boolean) {
    const [, dot, every] = /^(\.?)([1-9]\d*|)$/.exec(interval) ?? [];
    if (every === undefined) throw usageError("--checkpoint takes a number, with a dot before it for dots");
    const [, kind, text] = /^(?:dot|\.|(echo|ttyout|totals)(?:=(.*))?)$/s.exec(action ?? (dot || "echo")) ?? [];
    if (action !== undefined && !kind && action !== "dot" && action !== ".") {
      throw usageError(
        `--checkpoint-action cannot be "${action}"`,
        "It takes dot, echo, echo=TEXT, ttyout=TEXT and totals.",
      );
    }
    this.#every = Number(every || 10);
    this.#template = kind && (text ?? (kind === "totals" ? "%T" : `${isAdding ? "Write" : "Read"} checkpoint %u`));
    this.#direction = isAdding ? "write" : "read";
  }

  pass(size = 0): string {
    this.#bytes += HEADER_SIZE + size;
    const before = this.#passed;
    this.#passed = Math.floor(this.#bytes / RECORD_SIZE / this.#every);
    if (this.#passed === before) return "";
    if (this.#template === undefined) return ".".repeat(Math.min(this.#passed - before, MOST_DOTS));
    const values: Record<string, string | number> = {
      u: this.#passed * this.#every,
      s: this.#direction,
      T: `${this.#bytes} (${readableSize(this.#bytes)})`,
      d: Math.round(process.uptime()),
      t: new Date().toLocaleString(),
      "*": "",
    };
    const text = this.#template.replace(/%(?:\{[^}]*\})?([usTdt*])|\\[rn]/g, (_, letter = "*") =>
      String(values[letter]),
    );
    return `raft: ${printable(text)}\n`;
  }

  /** Ends the line of dots. */
  finish(): string {
    return this.#template === undefined && this.#passed > 0 ? "\n" : "";
  }
}
