import type { Chunks } from "../base/bytes.ts";
import { leave, type MaybePromise, pullerOf, type Steps, wait } from "../base/driver.ts";
import type { Warning } from "../base/errors.ts";

/** Tells whether a content is text: valid UTF-8 with no NUL. */
export class TextCheck {
  readonly #decoder = new TextDecoder("utf-8", { fatal: true });
  #isText = true;

  /** Takes the next chunk, or nothing at the end. False once the content has proved not to be text. */
  see(chunk?: Uint8Array): boolean {
    try {
      this.#isText &&= !chunk?.includes(0);
      if (this.#isText) this.#decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      this.#isText = false;
    }
    return this.#isText;
  }
}

/** Reads only as far as it must. `use` gets each chunk that may still be text. */
export function* isText(chunks: Chunks, use: (chunk: Uint8Array) => MaybePromise<void>): Steps<boolean> {
  const check = new TextCheck();
  const puller = pullerOf(chunks);
  try {
    for (let next = yield* wait(puller.next()); !next.done; next = yield* wait(puller.next())) {
      if (!check.see(next.value)) return false;
      yield use(next.value);
    }
    return check.see();
  } finally {
    yield leave(puller);
  }
}

/** The one warning of `textOnly`. */
export function notTextWarning(paths: readonly string[]): Warning {
  const files = paths.length === 1 ? "1 file that is" : `${paths.length} files that are`;
  return { code: "not-text", message: `left out ${files} not UTF-8 text: ${paths.join(", ")}` };
}
