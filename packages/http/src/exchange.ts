import { openStream } from "@raft-archive/core/internal";
import type { Reply, RequestSettings, Transport } from "./transport/transport.ts";

const MOST_SILENT_SECONDS = 30;
// A server that takes one request at a time answers no range while the first reply is open.
const MOST_SECONDS_ON_TRIAL = 10;

/** One request and its reply. The server is timed only while we wait for it, so a consumer may pause for any time. */
export class Exchange {
  reply!: Reply;

  readonly #controller = new AbortController();
  readonly #open: Set<Exchange>;
  #body?: ReturnType<typeof openStream>;
  #giveUp?: (reason: unknown) => void;

  /** The exchange is a member of `open` until it is closed. */
  constructor(open: Set<Exchange>) {
    this.#open = open.add(this);
  }

  async send(
    transport: Transport,
    url: URL,
    settings: Omit<RequestSettings, "signal">,
    isTrial = false,
  ): Promise<this> {
    try {
      const replying = transport.fetch(url.href, { ...settings, signal: this.#controller.signal });
      this.reply = await this.#timed(replying, isTrial ? MOST_SECONDS_ON_TRIAL : MOST_SILENT_SECONDS);
      this.#body = openStream(this.reply.body ?? []);
      return this;
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The body. The exchange is closed when it ends, fails or is left. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    try {
      for (;;) {
        const next = await this.#timed(this.#body?.next());
        if (!next || next.done) break;
        yield next.value as Uint8Array;
      }
      // A reply that was read to its end leaves its connection fit for the next request.
      this.#open.delete(this);
    } finally {
      this.close();
    }
  }

  close(): void {
    if (!this.#open.delete(this)) return;
    this.#giveUp?.(new Error("the request was cancelled"));
    // A caller's `fetch` may not pass the signal on.
    void this.#body?.close();
    this.#controller.abort();
  }

  async #timed<T>(pending: T | Promise<T>, seconds = MOST_SILENT_SECONDS): Promise<T> {
    let timer: ReturnType<typeof setInterval> | undefined;
    try {
      return await new Promise<T>((resolve, reject) => {
        this.#giveUp = reject;
        // Ticks are counted, so that time in which this process was blocked or asleep is not held against the server.
        let ticks = 0;
        timer = setInterval(() => {
          if (++ticks >= seconds)
            reject(Object.assign(new Error(`no answer for ${seconds} seconds`), { code: "ETIMEDOUT" }));
        }, 1000);
        Promise.resolve(pending).then(resolve, reject);
      });
    } finally {
      clearInterval(timer);
    }
  }
}
