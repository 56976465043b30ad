import type { Encoder, MaybePromise } from "@raft-archive/core";
import { NO_BYTES, run, type Steps, threshold, wait } from "@raft-archive/core/contract";

export interface Block {
  bytes: Uint8Array;
  /** The end of the block before this one: see `history`. Empty for the first. */
  previous: Uint8Array;
  /** The last block is the only one that may be short, and is empty only if the whole input is. */
  last: boolean;
}

export interface BlockPlan<Result> {
  blockSize: number;
  /** How many bytes before its block the codec can refer back to. None by default. */
  history?: number;
  /** How many blocks may be in progress at once. */
  concurrency: number;
  compress(block: Block): Promise<Result>;
  /** Receives the results in the order of their blocks. The block's bytes are overwritten afterwards. */
  emit(result: Result, block: Block): MaybePromise<void>;
  /** Runs after the last `emit`. */
  finish?(): MaybePromise<void>;
  /** Runs at the end, after success or failure. */
  release?(): void;
}

// Most streams are short. Up to this length, their buffer grows with them.
const SHORT_STREAM = 256 * 1024;
const MOST_SPARES = 2;

/** The blocks of all encoders in the process that are being compressed, or waiting to be. */
let unfinished = 0;

/** Cuts the input at fixed offsets, so that the output is the same for any chunking and any number of threads. */
export function createBlockEncoder<Result>(plan: BlockPlan<Result>): Encoder {
  const inProgress: { block: Block; result: Promise<Result> }[] = [];
  const blockSize = Math.max(threshold(plan.blockSize), plan.history ?? 0);
  let buffer = NO_BYTES;
  let gathered = 0;
  let isFirstBlock = true;
  /** The buffers of blocks that have been emitted. */
  const spares: Uint8Array[] = [];
  let previous = NO_BYTES;

  function* emitUntil(left: number): Steps {
    // While other encoders keep the threads busy, reading ahead would only fill the memory.
    while (inProgress.length > (unfinished > plan.concurrency ? 0 : left)) {
      const [{ block, result }] = inProgress.splice(0, 1);
      yield plan.emit(yield* wait(result), block);
      if (spares.length < MOST_SPARES) spares.push(block.bytes);
    }
  }

  function gather(piece: Uint8Array): void {
    const length = gathered + piece.length;
    if (length > buffer.length) {
      const isShort = length < SHORT_STREAM && isFirstBlock;
      const grown = spares.pop() ?? new Uint8Array(isShort ? Math.min(length * 4, blockSize) : blockSize);
      grown.set(buffer.subarray(0, gathered));
      buffer = grown;
    }
    buffer.set(piece, gathered);
    gathered = length;
  }

  function submit(last: boolean): Steps {
    const block = { bytes: buffer.subarray(0, gathered), previous, last };
    previous = plan.history && !last ? new Uint8Array(block.bytes.subarray(-plan.history)) : NO_BYTES;
    [buffer, gathered, isFirstBlock] = [NO_BYTES, 0, false];
    const result = plan.compress(block);
    unfinished++;
    // It is awaited in its turn; an earlier failure must not leave it unhandled.
    result.catch(() => {}).then(() => unfinished--);
    inProgress.push({ block, result });
    return emitUntil(last ? 0 : plan.concurrency);
  }

  function* write(chunk: Uint8Array): Steps {
    for (let rest = chunk; rest.length > 0; ) {
      if (gathered === blockSize) yield* submit(false);
      const piece = rest.subarray(0, blockSize - gathered);
      gather(piece);
      rest = rest.subarray(piece.length);
    }
  }

  return {
    write: (chunk) => run(write(chunk)),
    async finish() {
      await run(submit(true));
      await plan.finish?.();
      plan.release?.();
    },
    abort: () => plan.release?.(),
  };
}
