import { run, type Steps, wait } from "../base/driver.ts";
import { type Entry, tidyPath } from "../entry/entry.ts";
import type { Member } from "../entry/member.ts";
import { isText, notTextWarning } from "../entry/text-check.ts";
import type { Operation } from "../plugin/operation.ts";

type Consume = (entry: Entry, origin: Member) => boolean | void | Promise<boolean | void>;

/** Passes on all but the files that are not text. A content can be read only once, so it is spooled until that is known. */
export class TextOnly {
  readonly #consume: Consume;
  readonly #operation: Operation;
  readonly #leftOut = new Set<string>();

  constructor(consume: Consume, operation: Operation) {
    this.#consume = consume;
    this.#operation = operation;
  }

  readonly consume: Consume = (entry, origin) => run(this.#pass(entry, origin));

  finish(): void {
    if (this.#leftOut.size === 0) return;
    const { code, message } = notTextWarning([...this.#leftOut]);
    this.#operation.warn(code, message);
  }

  *#pass(entry: Entry, offered: Member): Steps<boolean | void> {
    if (entry.type === "hardlink" && this.#leftOut.has(tidyPath(entry.linkTarget ?? ""))) return this.#leaveOut(entry);
    if (entry.type !== "file" || offered.error) return yield* wait(this.#consume(entry, offered));
    const origin = offered.fetch ? yield* wait(offered.fetch()) : offered;
    const spool = this.#operation.createSpool();
    try {
      if (origin.error) throw origin.error;
      if (!(yield* isText(origin.open(true, true), (chunk) => spool.sink.write(chunk)))) return this.#leaveOut(entry);
      // A later link means this file, and not an earlier one of its name.
      this.#leftOut.delete(tidyPath(entry.path));
      const content = yield* wait(spool.toSource());
      const whole = { size: content.size, sparse: undefined };
      const member = { entry: { ...origin.entry, ...whole }, open: () => content.slice(0).lend() };
      return yield* wait(this.#consume({ ...entry, ...whole }, member));
    } finally {
      spool.release();
      yield* wait(origin.close?.());
    }
  }

  #leaveOut({ path }: Entry): false {
    this.#leftOut.add(tidyPath(path));
    return false;
  }
}
