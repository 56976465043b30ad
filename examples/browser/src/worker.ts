import { jobs, type News } from "./jobs.ts";
import { type Failure, failureOf } from "./words.ts";

export type Message = { news: News } | { bytes: Uint8Array<ArrayBuffer> } | { result: unknown } | { failure: Failure };

const BATCH_SIZE = 4 * 1024 * 1024;

const send = (message: Message, transfer: Transferable[] = []): void => postMessage(message, { transfer });

let onTaken = (): void => {};

/** Hands a file to the page in batches, and runs at most one batch ahead of it. */
class Outbox {
  #batch?: Uint8Array<ArrayBuffer>;
  #filled = 0;
  #taken?: Promise<void>;

  async write(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes; rest.length > 0; ) {
      const part = rest.subarray(0, BATCH_SIZE - this.#filled);
      this.#batch ??= new Uint8Array(BATCH_SIZE);
      this.#batch.set(part, this.#filled);
      this.#filled += part.length;
      rest = rest.subarray(part.length);
      if (this.#filled === BATCH_SIZE) await this.#flush();
    }
  }

  async end(): Promise<void> {
    await this.#flush();
    await this.#taken;
  }

  async #flush(): Promise<void> {
    if (!this.#batch) return;
    const bytes = this.#batch.subarray(0, this.#filled);
    [this.#batch, this.#filled] = [undefined, 0];
    await this.#taken;
    this.#taken = new Promise((resolve) => (onTaken = resolve));
    send({ bytes }, [bytes.buffer]);
  }
}

self.onmessage = async ({ data }: MessageEvent<{ job: keyof typeof jobs; request: never } | "taken">) => {
  if (data === "taken") return onTaken();
  const outbox = new Outbox();
  try {
    const result = await jobs[data.job](data.request, {
      tell: (news) => send({ news }),
      write: (bytes) => outbox.write(bytes),
    });
    await outbox.end();
    send({ result });
  } catch (error) {
    send({ failure: failureOf(error) });
  }
};
