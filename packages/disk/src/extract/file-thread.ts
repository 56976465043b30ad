import { defineTask, type Session, Workers } from "@raft-archive/threads";
import { removeQuietly } from "../system/paths.ts";
import type { Spot } from "./destination.ts";
import {
  type Batch,
  BEGUN,
  type createFileMaker,
  HANDED_BACK,
  MADE,
  orderOf,
  temporaryOnWorker,
  WAITING,
} from "./file-worker.ts";
import type { FilePlan } from "./put-file.ts";

// Together they bound how long `settle` can take.
const SLOT_COUNT = 6;
const SLOT_SIZE = 1024 * 1024;
const MOST_FILES_IN_BATCH = 48;
// Replies come only when the event loop turns, so they lag behind the slots.
const MOST_UNANSWERED = 4 * SLOT_COUNT;
// While this thread waits it cannot hear of a worker's death. One that takes this long over a file is given up.
const LONGEST_WAIT_MS = 2000;

const task = defineTask(() => import("./file-worker.ts"));

/** Makes a file on the calling thread after all, and deals with its failure. */
export type MakeHere = (spot: Spot, plan: FilePlan, content: Uint8Array) => void;

interface Gathered {
  slot: Uint8Array;
  files: { spot: Spot; plan: FilePlan; start: number; end: number }[];
}

type Sent = Gathered & Pick<Batch, "states">;

/**
 * A second thread for making small files, which is most of the time that an extraction takes. It only ever takes what
 * it has room for, and what it has not begun is taken back, so a busy or dead worker neither delays nor loses a file.
 */
export class FileThread {
  readonly #workers = new Workers(task, { threads: 2, ahead: MOST_UNANSWERED });
  readonly #freeSlots: Uint8Array[] = [];
  readonly #sent: Sent[] = [];
  readonly #makeHere: MakeHere;
  #session?: Session<ReturnType<typeof createFileMaker>>;
  #gathering?: Gathered;
  #unanswered = 0;
  #timer?: NodeJS.Timeout;

  constructor(makeHere: MakeHere) {
    this.#makeHere = makeHere;
    this.#workers.open("createFileMaker", [], { size: Number.POSITIVE_INFINITY }).then(
      (session) => {
        if (!session.onWorker) return;
        for (let n = 0; n < SLOT_COUNT; n++) this.#freeSlots.push(new Uint8Array(new SharedArrayBuffer(SLOT_SIZE)));
        this.#session = session;
      },
      // Closed before a worker was free.
      () => {},
    );
  }

  /** Where the content of a file of this size is to be put. Undefined if the caller must make the file itself. */
  roomFor(size: number): Uint8Array | undefined {
    if (!this.#session || size > SLOT_SIZE / 2) return undefined;
    let start = this.#gathering?.files.at(-1)?.end ?? 0;
    if (start + size > SLOT_SIZE || this.#gathering?.files.length === MOST_FILES_IN_BATCH) {
      this.#send();
      start = 0;
    }
    this.#gathering ??= this.#beginBatch();
    return this.#gathering?.slot.subarray(start, start + size);
  }

  /** Takes the file whose content now lies at the start of `room`. */
  accept(spot: Spot, plan: FilePlan, room: Uint8Array, length: number): void {
    // The batch was sent while the content was on its way.
    if (!this.#gathering) {
      this.#makeHere(spot, plan, room.subarray(0, length));
      return;
    }
    this.#gathering.files.push({ spot, plan, start: room.byteOffset, end: room.byteOffset + length });
    // Files must not lie waiting while the input is silent.
    this.#timer ??= setTimeout(() => this.#send(), 20);
  }

  /** Returns once every file that was taken is on the disk or has failed. */
  settle(): void {
    this.#seal();
    // From the back, while the worker goes on from the front.
    for (let batch = this.#sent.pop(); batch; batch = this.#sent.pop()) this.#complete(batch);
  }

  close(): void {
    this.settle();
    this.#workers.close();
  }

  #beginBatch(): Gathered | undefined {
    while (this.#sent.length > 0 && isOver(this.#sent[0])) this.#complete(this.#sent.shift() as Sent);
    const slot = this.#unanswered < MOST_UNANSWERED ? this.#freeSlots.pop() : undefined;
    return slot && { slot, files: [] };
  }

  #seal(): Sent | undefined {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (!this.#gathering?.files.length) return undefined;
    const size = this.#gathering.files.length * Int32Array.BYTES_PER_ELEMENT;
    this.#sent.push({ ...this.#gathering, states: new Int32Array(new SharedArrayBuffer(size)) });
    this.#gathering = undefined;
    return this.#sent.at(-1);
  }

  #send(): void {
    const batch = this.#seal();
    if (!batch) return;
    this.#unanswered++;
    const { slot, states, files } = batch;
    const orders = files.map(({ spot, plan, end }) => orderOf(plan, spot.location, end));
    this.#session?.call("makeFiles", [{ slot, states, orders: JSON.stringify(orders) }]).then(
      () => this.#unanswered--,
      () => {
        this.#session = undefined;
      },
    );
  }

  #complete({ files, slot, states }: Sent): void {
    for (let index = files.length - 1; index >= 0; index--) {
      const { spot, plan, start, end } = files[index];
      if (Atomics.compareExchange(states, index, WAITING, HANDED_BACK) === BEGUN) {
        if (this.#session) Atomics.wait(states, index, BEGUN, LONGEST_WAIT_MS);
        if (Atomics.load(states, index) === BEGUN) this.#giveUpOn(plan);
      }
      if (Atomics.load(states, index) !== MADE) this.#makeHere(spot, plan, slot.subarray(start, end));
    }
    this.#freeSlots.push(slot);
  }

  /** Should the worker be only slow, it must not finish the file after a later entry has replaced it. */
  #giveUpOn(plan: FilePlan): void {
    this.#session?.stopWorker();
    this.#session = undefined;
    removeQuietly(temporaryOnWorker(plan.temporary));
  }
}

const isOver = ({ states }: Sent): boolean => Atomics.load(states, states.length - 1) >= MADE;
