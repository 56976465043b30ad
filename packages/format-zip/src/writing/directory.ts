import type { MaybePromise, Sink, Spool, WriteContext } from "@raft-archive/core";
import { copyPaced } from "@raft-archive/kit";
import { records } from "#platform/writing/records/encoder";
import { DOS } from "../layout.ts";
import { centralHeader } from "./records/headers.ts";
import type { Member } from "./records/member.ts";

/** Gathers the central directory. Of several entries with one name it lists the last, which is the one that counts. */
export class CentralDirectory {
  readonly #context: WriteContext;
  readonly #spool: Spool;
  /** Where each record starts in the spool, and at the end its length. */
  readonly #starts: number[] = [0];
  readonly #indexOf = new Map<string, number>();
  readonly #directories = new Set<number>();
  readonly #superseded: number[] = [];

  constructor(context: WriteContext) {
    this.#context = context;
    this.#spool = context.createSpool();
  }

  add(member: Member): MaybePromise<void> {
    const { path, attributes } = member;
    const index = this.#starts.length - 1;
    const earlier = this.#indexOf.get(path);
    if (earlier !== undefined) this.#supersede(earlier, path);
    this.#indexOf.set(path, index);
    if (attributes & DOS.directory) this.#directories.add(index);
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

  #supersede(index: number, path: string): void {
    this.#superseded.push(index);
    if (this.#directories.has(index)) return;
    const message = "this name came twice: only the later entry is listed, but the earlier one's bytes stay in the zip";
    this.#context.warn("duplicate-name", message, path);
  }
}
