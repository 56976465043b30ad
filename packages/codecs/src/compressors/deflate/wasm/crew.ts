import { threshold } from "@raft-archive/core/contract";
import { coreCount, defineTask, type Session, Workers } from "@raft-archive/threads";
import { Spares } from "../../../threads/index.ts";
import { MOST_THREADS } from "../engine.ts";
import type { Start, Stretch } from "./inflating.ts";
import type { Inflater, Jobs } from "./task.ts";

const task = defineTask(() => import("./task.ts"));

/** About as many bytes as are deflated in the time that a worker takes to start. */
const WORTH_A_WORKER = 3 * 1024 * 1024;
/** It holds a block and its dictionary. */
const INPUT_SIZE = (1024 + 64) * 1024;
const OUTPUT_SIZE = 2 * 1024 * 1024;

const MOST_STRETCHES_QUEUED = 3;

type Task = typeof import("./task.ts");
type Order = Parameters<Task["work"]>;
type SettingsOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[2];

/** The threads of one engine. Nothing waits for a worker to start: until one is ready, jobs run on the calling thread. */
export class Crew {
  /** Whether jobs go to workers now. */
  isReady = false;
  readonly outputs: Spares = new Spares(OUTPUT_SIZE);

  readonly #workers: Workers<Task>;
  readonly #inputs = new Spares(INPUT_SIZE);
  #work = 0;

  constructor(threads: number = Math.min(coreCount(), MOST_THREADS)) {
    this.#workers = new Workers(task, { threads, smallWork: -1 });
  }

  get threads(): number {
    return this.#workers.threads;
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
    const order = (): Order => [name, this.join(pieces), settings, room > 0 ? this.outputs.take(room) : undefined];
    const { result, input } =
      (this.isReady && (await this.#runAway(order()))) || (await (await task.load()).work(...order()));
    this.#inputs.giveBack(input);
    return result as Awaited<ReturnType<Jobs[Name]>>;
  }

  /** Undefined unless a worker takes the stream. */
  async openInflater(from: Start): Promise<Session<Inflater> | undefined> {
    const session = await this.#workers
      .open("createInflater", [from], { ahead: MOST_STRETCHES_QUEUED })
      .catch(() => undefined);
    return session?.onWorker ? session : undefined;
  }

  /** Undefined past the stream's end, or if the worker has failed. */
  async inflateOn(session: Session<Inflater>, input: Uint8Array, size: number): Promise<Stretch | undefined> {
    const room = this.outputs.take(size);
    const transfer = [input.buffer as ArrayBuffer, room.buffer];
    const { stretch, used = [] } =
      (await session.call("inflate", [input, room], { transfer }).catch(() => undefined)) ?? {};
    for (const spare of used) this.#inputs.giveBack(spare);
    return stretch;
  }

  /** Undefined if the worker died with the buffers. */
  #runAway(order: Order) {
    const transfer = [order[1], order[3]].flatMap((bytes) => (bytes?.buffer as ArrayBuffer) ?? []);
    return this.#workers.run("work", order, { transfer }).catch(() => undefined);
  }

  /** A copy that can be moved to a worker. */
  join(pieces: readonly Uint8Array[]): Uint8Array {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    const joined = length > 0 ? this.#inputs.take(length) : new Uint8Array();
    let at = 0;
    for (const piece of pieces) {
      joined.set(piece, at);
      at += piece.length;
    }
    return joined;
  }
}
