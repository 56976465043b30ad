import { copyOf, NO_BYTES } from "../base/bytes.ts";
import { type MaybePromise, run, type Steps } from "../base/driver.ts";
import { ioError } from "../base/errors.ts";
import type { WriteOptions } from "../base/options.ts";
import type { Operation } from "../plugin/operation.ts";
import type { OpenOutput, OutputCallbacks } from "../plugin/platform.ts";

const TAPE_BLOCK_SIZE = 10240;

export interface Blocking {
  /** Undefined lets writes have any size. */
  blockSize?: number;
  /** The multiple that the output is padded to. */
  padTo?: number;
}

/** `customary` is the format's own block size, if it has one. */
export function chooseBlocking(
  kind: OpenOutput["kind"],
  { blockSize, padLastBlock }: WriteOptions,
  customary: number | undefined,
  filtered: boolean,
): Blocking {
  const unit = blockSize ?? customary ?? TAPE_BLOCK_SIZE;
  // Some decompressors reject zeros after their data, so filtered output on a pipe stays unpadded.
  const paddedByDefault =
    kind === "device" ||
    (kind === "callbacks" && blockSize !== undefined) ||
    (kind === "stream" && !filtered && blockSize !== undefined) ||
    (kind === "stdout" && !filtered && (blockSize ?? customary) !== undefined);
  return {
    blockSize: kind === "device" ? unit : blockSize,
    padTo: (padLastBlock ?? paddedByDefault) ? unit : undefined,
  };
}

/** The last step of writing: cuts bytes into blocks and drives the output's callbacks. */
export class BlockedOutput {
  bytesWritten = 0;

  readonly #callbacks: OutputCallbacks;
  readonly #isOurs?: boolean;
  readonly #operation: Operation;
  #blocking: Blocking = {};
  /** Holds less than a block. */
  #block = NO_BYTES;
  #held = 0;
  #opened = false;
  #freed = false;

  constructor({ callbacks, isOurs }: OpenOutput, operation: Operation) {
    this.#isOurs = isOurs;
    this.#callbacks = callbacks;
    this.#operation = operation;
  }

  async open(blocking: Blocking): Promise<void> {
    this.#blocking = blocking;
    this.#block = new Uint8Array(blocking.blockSize ?? 0);
    await run(this.#call("open", () => this.#callbacks.open?.()));
    this.#opened = true;
  }

  write(chunk: Uint8Array): MaybePromise<void> {
    return run(this.#block.length > 0 ? this.#cut(chunk) : this.#deliver(chunk));
  }

  async close(): Promise<void> {
    const { padTo } = this.#blocking;
    const over = padTo ? (this.bytesWritten + this.#held) % padTo : 0;
    if (padTo && over > 0) await this.write(new Uint8Array(padTo - over));
    await run(this.#deliver(this.#block.subarray(0, this.#held)));
    await run(this.#call("close", () => this.#callbacks.close?.()));
    await this.#free();
  }

  /** Never throws: the failure that led here is the one to report. */
  async abort(reason: unknown): Promise<void> {
    if (this.#freed) return;
    try {
      if (this.#opened) await this.#callbacks.abort?.(reason);
    } catch {}
    await this.#free().catch(() => {});
  }

  async #free(): Promise<void> {
    if (this.#freed) return;
    this.#freed = true;
    try {
      await this.#callbacks.free?.();
    } catch (error) {
      throw ioError("free the output", error);
    }
  }

  *#cut(chunk: Uint8Array): Steps {
    for (let at = 0; at < chunk.length; ) {
      const piece = chunk.subarray(at, at + this.#block.length - this.#held);
      this.#block.set(piece, this.#held);
      at += piece.length;
      this.#held = (this.#held + piece.length) % this.#block.length;
      if (this.#held === 0) yield* this.#deliver(this.#block);
    }
  }

  *#deliver(chunk: Uint8Array): Steps {
    const bytes = this.#isOurs ? (chunk as Uint8Array<ArrayBuffer>) : copyOf(chunk);
    // Counted by `chunk`, as the receiver may transfer its copy.
    for (let done = 0; done < chunk.length; ) {
      yield this.#operation.pace();
      const left = chunk.length - done;
      const result = yield* this.#call("write", () => this.#callbacks.write(done > 0 ? bytes.subarray(done) : bytes));
      const taken = typeof result === "number" ? result : left;
      if (!(Number.isInteger(taken) && taken > 0 && taken <= left)) {
        throw ioError("write the output", new Error(`it reported ${taken} of ${left} bytes as written`));
      }
      this.bytesWritten += taken;
      done += taken;
    }
  }

  #call<T>(verb: string, callback: () => MaybePromise<T>): Steps<T> {
    if (this.#freed) throw ioError(`${verb} the output`, new Error("it was aborted"));
    return this.#operation.attempt(`${verb} the output`, callback);
  }
}
