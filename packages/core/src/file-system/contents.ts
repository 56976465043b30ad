import { type Chunks, collect, copyOf } from "../base/bytes.ts";
import { each, leave, pullerOf, watch } from "../base/driver.ts";
import { openPart } from "../read/lookup/parts.ts";
import { Directory, type TreeNode } from "../read/lookup/tree.ts";
import { ReadMember } from "../read/read-member.ts";
import type { ReadOperation } from "../read/read-operation.ts";
import { systemError } from "./failures.ts";
import type { View } from "./view.ts";

/** Each whole file that is being read has a decoder, and a caller may ask for all of them at once. */
const MOST_WHOLE_READS = 8;

/** The calls that read a file. */
export class Contents {
  readonly #view: View;
  readonly #operation: ReadOperation;
  #reading = 0;
  /** Whole reads that wait their turn, from `#served` on. */
  #queue: (() => void)[] = [];
  #served = 0;

  constructor(view: View, operation: ReadOperation) {
    this.#view = view;
    this.#operation = operation;
  }

  /** All of a file, verified. */
  async gather(node: TreeNode, signal?: AbortSignal): Promise<Uint8Array<ArrayBuffer>> {
    const ordinal = fileAt(node);
    // Those of a solid block share a decoder, which does best if it knows of them all.
    const takesTurn = !this.#view.itemAt(ordinal).solid;
    if (takesTurn) await this.#takeTurn();
    try {
      const pull = (): void => {
        signal?.throwIfAborted();
        this.#operation.checkOpen();
      };
      pull();
      const member = new ReadMember(this.#view.itemAt(ordinal), this.#operation, true);
      return await collect(watch(member.open(true, true), { pull }));
    } finally {
      if (takesTurn) this.#passTurn();
    }
  }

  /**
   * A file from `start` to before `end`, in chunks that are the caller's own. The last waits for the checksum, as
   * whoever knows the length, such as a browser, takes the last byte for success.
   */
  async *read(node: TreeNode, start: number, end: number): AsyncGenerator<Uint8Array<ArrayBuffer>, void> {
    const operation = this.#operation;
    const chunks = pullerOf(this.#open(fileAt(node), start, end));
    const forget = operation.defer(() => void leave(chunks));
    try {
      let held: Uint8Array<ArrayBuffer> | undefined;
      for (let left = Math.min(end, this.#view.sizeOf(node as number) ?? Infinity) - start; ; ) {
        operation.checkOpen();
        const next = await chunks.next();
        operation.checkOpen();
        if (next.done) break;
        if (next.value.length === 0) continue;
        left -= next.value.length;
        if (left > 0) yield copyOf(next.value);
        else held = copyOf(next.value);
      }
      if (held) yield held;
    } finally {
      forget();
      await leave(chunks);
    }
  }

  /** Finds the size of a file that states none, by reading it. */
  async measure(node: TreeNode): Promise<void> {
    if (node instanceof Directory || this.#view.sizeOf(node) !== undefined) return;
    let size = 0;
    await each(this.#open(node, 0, Infinity), ({ length }) => (size += length));
    this.#view.measured.set(node, size);
  }

  #open(ordinal: number, start: number, end: number): Chunks {
    this.#operation.checkOpen();
    const item = this.#view.itemAt(ordinal);
    const size = this.#view.sizeOf(ordinal, item);
    const entry = { ...item.entry, size };
    return openPart({ ...item, entry }, start, Math.min(end, size ?? Infinity), this.#operation);
  }

  #takeTurn(): Promise<void> | undefined {
    if (++this.#reading > MOST_WHOLE_READS) return new Promise((resume) => this.#queue.push(resume));
  }

  #passTurn(): void {
    if (--this.#reading < MOST_WHOLE_READS) return;
    this.#queue[this.#served++]();
    if (this.#served * 2 >= this.#queue.length) [this.#queue, this.#served] = [this.#queue.slice(this.#served), 0];
  }
}

function fileAt(node: TreeNode): number {
  if (node instanceof Directory) throw systemError("EISDIR", "read");
  return node;
}
