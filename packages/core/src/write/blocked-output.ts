import { concat, type MaybePromise } from "../base/bytes.ts";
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
  readonly #operation: Operation;
  #blocking: Blocking = {};
  /** Less than a block. It is joined only once there is one, as each entry may add a few bytes. */
  #held: Uint8Array[] = [];
  #heldLength = 0;
  #opened = false;
  #freed = false;

  constructor(callbacks: OutputCallbacks, operation: Operation) {
    this.#callbacks = callbacks;
    this.#operation = operation;
  }

  async open(blocking: Blocking): Promise<void> {
    this.#blocking = blocking;
    await this.#call("open", () => this.#callbacks.open?.());
    this.#opened = true;
  }

  async write(chunk: Uint8Array): Promise<void> {
    const { blockSize } = this.#blocking;
    if (blockSize === undefined) return this.#deliver(chunk);
    this.#held.push(chunk);
    this.#heldLength += chunk.length;
    if (this.#heldLength < blockSize) return;
    let rest = concat(this.#held);
    for (; rest.length >= blockSize; rest = rest.subarray(blockSize)) await this.#deliver(rest.subarray(0, blockSize));
    this.#held = rest.length > 0 ? [rest] : [];
    this.#heldLength = rest.length;
  }

  async close(): Promise<void> {
    const { padTo } = this.#blocking;
    const over = padTo ? (this.bytesWritten + this.#heldLength) % padTo : 0;
    if (padTo && over > 0) await this.write(new Uint8Array(padTo - over));
    await this.#deliver(concat(this.#held));
    await this.#call("close", () => this.#callbacks.close?.());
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

  async #deliver(bytes: Uint8Array): Promise<void> {
    for (let rest = bytes as Uint8Array<ArrayBuffer>; rest.length > 0; ) {
      await this.#operation.pace();
      const result = await this.#call("write", () => this.#callbacks.write(rest));
      const taken = typeof result === "number" ? result : rest.length;
      if (!(Number.isInteger(taken) && taken > 0 && taken <= rest.length)) {
        throw ioError("write the output", new Error(`it reported ${taken} of ${rest.length} bytes as written`));
      }
      this.bytesWritten += taken;
      rest = rest.subarray(taken);
    }
  }

  async #call<T>(verb: string, callback: () => MaybePromise<T>): Promise<T> {
    try {
      if (this.#freed) throw new Error("it was aborted");
      return await this.#operation.interruptible(callback());
    } catch (error) {
      throw this.#operation.isAbort(error) ? error : ioError(`${verb} the output`, error);
    }
  }
}
