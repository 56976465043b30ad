import type { MaybePromise, Sink, Spool, WriteContext } from "@raft-archive/core";
import { copyPaced } from "@raft-archive/core/internal";
import { records } from "#platform/writing/records/encoder";
import { centralHeader } from "./records/headers.ts";
import type { Member } from "./records/member.ts";

/** Gathers the central directory. Of several entries with one name it lists the last, which is the one that counts. */
export class CentralDirectory {
  readonly #context: WriteContext;
  readonly #spool: Spool;
  /** Where each record starts in the spool, and at the end its length. */
  readonly #starts: number[] = [0];
  readonly #indexOf = new Map<string, number>();
  readonly #superseded: number[] = [];

  constructor(context: WriteContext) {
    this.#context = context;
    this.#spool = context.createSpool();
  }

  add(member: Member): MaybePromise<void> {
    const { key } = member;
    const earlier = this.#indexOf.get(key);
    if (earlier !== undefined) this.#supersede(earlier, key);
    this.#indexOf.set(key, this.#starts.length - 1);
    const record = centralHeader(member);
    this.#starts.push(this.#spool.sink.position + record.length);
    return this.#spool.sink.write(record);
  }

  async writeTo(output: Sink, comment: Uint8Array): Promise<void> {
    const directoryStart = output.position;
    const source = await this.#spool.toSource();
    for (const index of this.#superseded.sort((a, b) => a - b)) {
      await copyPaced(source.chunks(this.#starts[index] - source.position), output, this.#context);
      await source.skipTo(this.#starts[index + 1]);
    }
    await copyPaced(source.chunks(), output, this.#context);
    this.#spool.release();
    await output.write(
      records.endRecords({ count: this.#indexOf.size, directoryStart, directoryEnd: output.position, comment }),
    );
  }

  #supersede(index: number, name: string): void {
    this.#superseded.push(index);
    if (name.endsWith("/")) return;
    const message = "this name came twice: only the later entry is listed, but the earlier one's bytes stay in the zip";
    this.#context.warn("duplicate-name", message, name);
  }
}
