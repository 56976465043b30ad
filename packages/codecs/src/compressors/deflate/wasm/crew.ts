import { threshold } from "@raft-archive/core/contract";
import { coreCount, defineTask, Workers } from "@raft-archive/threads";
import { Spares } from "../../../threads/index.ts";
import { MOST_THREADS } from "../engine.ts";
import type { Jobs } from "./task.ts";

const task = defineTask(() => import("./task.ts"));

/** About as many bytes as are deflated in the time that a worker takes to start. */
const WORTH_A_WORKER = 3 * 1024 * 1024;
/** It holds a block and its dictionary. */
const INPUT_SIZE = (1024 + 64) * 1024;
export const OUTPUT_SIZE: number = 2 * 1024 * 1024;

type Order = Parameters<typeof import("./task.ts").work>;
type SettingsOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[2];

/** The threads of one engine. Nothing waits for a worker to start: until one is ready, jobs run on the calling thread. */
export class Crew {
  /** Whether jobs go to workers now. */
  isReady = false;
  readonly outputs: Spares = new Spares(OUTPUT_SIZE);

  readonly #workers: Workers<typeof import("./task.ts")>;
  readonly #inputs = new Spares(INPUT_SIZE);
  #work = 0;

  constructor(threads: number = Math.min(coreCount(), MOST_THREADS)) {
    this.#workers = new Workers(task, { threads, smallWork: -1 });
  }

  /** Counts work, in bytes of deflating. Once there is enough, it starts up to `wanted` workers. */
  expect(work: number, wanted: number): void {
    if (this.#work > threshold(WORTH_A_WORKER) || this.#workers.threads === 1) return;
    this.#work += work;
    if (this.#work <= threshold(WORTH_A_WORKER)) return;
    const onReady = (): void => {
      this.isReady = true;
    };
    for (let i = 0; i < Math.min(wanted, this.#workers.threads); i++) this.#workers.run("prepare", []).then(onReady);
  }

  /** Runs a job on `pieces`, joined. It gets `room` bytes for its output, which belong in `outputs` afterwards. */
  async run<Name extends keyof Jobs>(
    name: Name,
    pieces: readonly Uint8Array[],
    settings: SettingsOf<Name>,
    room = 0,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const order = (): Order => [name, this.#join(pieces), settings, room > 0 ? this.outputs.take(room) : undefined];
    const { result, input } =
      (this.isReady && (await this.#runAway(order()))) || (await (await task.load()).work(...order()));
    this.#inputs.giveBack(input);
    return result as Awaited<ReturnType<Jobs[Name]>>;
  }

  /** Undefined if the worker died with the buffers. */
  #runAway(order: Order) {
    const transfer = [order[1], order[3]].flatMap((bytes) => (bytes?.buffer as ArrayBuffer) ?? []);
    return this.#workers.run("work", order, { transfer }).catch(() => undefined);
  }

  #join(pieces: readonly Uint8Array[]): Uint8Array {
    const joined = this.#inputs.take(pieces.reduce((sum, piece) => sum + piece.length, 0));
    let at = 0;
    for (const piece of pieces) {
      joined.set(piece, at);
      at += piece.length;
    }
    return joined;
  }
}
