import type { Interface } from "node:readline";
import type { Terminal } from "../../terminal/terminal.ts";
import type { CommandLine } from "../shared/command-line.ts";
import { type Job, shown } from "./job.ts";
import { STATUS } from "./status.ts";

/** Decides whether a file is replaced: by -o or -n, or else by asking. "All" and "None" hold for later archives too. */
export class Overwriting {
  /** The answer for every file, once there is one. */
  always: boolean | undefined;

  readonly #terminal: Terminal;
  #keyboard?: Interface;
  #answers?: AsyncIterator<string>;

  constructor(line: CommandLine, terminal: Terminal) {
    this.#terminal = terminal;
    if (line.has("never-overwrite") && line.has("overwrite")) {
      terminal.say("caution:  both -n and -o specified; ignoring -o");
    }
    this.always = line.has("never-overwrite") ? false : line.has("overwrite") || undefined;
  }

  /** Yes, no, or another name to extract it under. */
  async decide(name: string, job: Job): Promise<boolean | string> {
    while (this.always === undefined) {
      const answer = await this.#ask(`replace ${shown(name)}? [y]es, [n]o, [A]ll, [N]one, [r]ename: `, job);
      if (answer === undefined) {
        this.#terminal.say(' NULL\n(EOF or read error, treating as "[N]one" ...)');
        job.raise(STATUS.warning);
        this.always = false;
      } else if (/^[AN]/.test(answer)) this.always = answer.startsWith("A");
      else if (/^[yYn]/.test(answer)) return !answer.startsWith("n");
      else if (/^r/i.test(answer)) {
        const other = await this.#ask("new name: ", job);
        if (other) return other;
      } else this.#terminal.say(`error:  invalid response [${shown(answer) || "{ENTER}"}]`);
    }
    return this.always;
  }

  close(): void {
    this.#keyboard?.close();
    if (this.#keyboard) process.stdin.destroy();
  }

  /** Undefined at the end of standard input, or if that carries the archive. */
  async #ask(question: string, { archive, signal }: Job): Promise<string | undefined> {
    await this.#terminal.flush();
    process.stderr.write(question);
    if (archive === "-" || archive === "/dev/stdin") return undefined;
    this.#keyboard ??= (await import("node:readline")).createInterface({ input: process.stdin, signal });
    this.#answers ??= this.#keyboard[Symbol.asyncIterator]();
    const answer = await this.#answers.next().catch(() => undefined);
    signal?.throwIfAborted();
    return answer?.value;
  }
}
