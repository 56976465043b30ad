import { coreCount, defineTask, Workers } from "@raft-archive/threads";
import { MOST_THREADS } from "../engine.ts";
import type { Kernel } from "./kernel.ts";
import type { Jobs } from "./task.ts";

const task = defineTask(() => import("./task.ts"));

/** About as many bytes as are deflated in the time that a worker takes to start. */
const WORTH_A_WORKER = 3 * 1024 * 1024;
/** Larger inputs get buffers of one size, which holds a block and its dictionary. */
const LARGEST_UNCOMMON_INPUT = 64 * 1024;
const COMMON_BUFFER_SIZE = (1024 + 64) * 1024;

type Rest<Name extends keyof Jobs> = Parameters<Jobs[Name]> extends [Kernel, Uint8Array, ...infer Args] ? Args : never;

/** The threads of one engine. Nothing waits for a worker to start: until one is ready, jobs run on the calling thread. */
export class Crew {
  /** Whether jobs go to workers now. */
  isReady = false;
  /** Output that has come back from its consumer: whole chunks of streams, and the buffers of batches. */
  readonly spareChunks: Uint8Array[] = [];
  readonly spareBatches: Uint8Array[] = [];

  readonly #workers: Workers<typeof import("./task.ts")>;
  /** These go to a worker and come back. A new one would cost a page fault for every 4 KiB. */
  readonly #buffers: ArrayBuffer[] = [];
  #work = 0;

  constructor(threads: number = Math.min(coreCount(), MOST_THREADS)) {
    this.#workers = new Workers(task, { threads, smallWork: -1 });
  }

  /** Counts work, in bytes of deflating. Once there is enough, it starts up to `wanted` workers. */
  expect(work: number, wanted: number): void {
    if (this.#work > WORTH_A_WORKER || this.#workers.threads === 1) return;
    this.#work += work;
    if (this.#work <= WORTH_A_WORKER) return;
    const onReady = (): void => {
      this.isReady = true;
    };
    for (let i = 0; i < Math.min(wanted, this.#workers.threads); i++) this.#workers.run("prepare", []).then(onReady);
  }

  /** Runs a job on `pieces`, joined. It also gets `spares`, as its last argument, which leaves that list empty. */
  async run<Name extends keyof Jobs>(
    name: Name,
    pieces: readonly Uint8Array[],
    rest: Rest<Name>,
    spares: Uint8Array[] = [],
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const { result, input } =
      (await this.#runAway(name, pieces, rest, spares)) ??
      (await this.#runHere(name, pieces, [...rest, spares.splice(0)]));
    if (input.buffer.byteLength >= COMMON_BUFFER_SIZE) this.#buffers.push(input.buffer as ArrayBuffer);
    return result as Awaited<ReturnType<Jobs[Name]>>;
  }

  /** Undefined if there is no worker, or it died with the buffer. */
  #runAway(name: keyof Jobs, pieces: readonly Uint8Array[], rest: unknown[], spares: Uint8Array[]) {
    if (!this.isReady) return undefined;
    const input = this.#join(pieces);
    const moved = spares.splice(0);
    const transfer = [input, ...moved].map(({ buffer }) => buffer as ArrayBuffer);
    return this.#workers.run("work", [name, input, [...rest, moved]], { transfer }).catch(() => undefined);
  }

  async #runHere(name: keyof Jobs, pieces: readonly Uint8Array[], rest: unknown[]) {
    return (await task.load()).work(name, this.#join(pieces), rest);
  }

  #join(pieces: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    const joined = new Uint8Array(this.#bufferFor(length), 0, length);
    let at = 0;
    for (const piece of pieces) {
      joined.set(piece, at);
      at += piece.length;
    }
    return joined;
  }

  #bufferFor(length: number): ArrayBuffer {
    const spare = this.#buffers.pop();
    if (spare && spare.byteLength >= length) return spare;
    return new ArrayBuffer(length > LARGEST_UNCOMMON_INPUT ? Math.max(length, COMMON_BUFFER_SIZE) : length);
  }
}
