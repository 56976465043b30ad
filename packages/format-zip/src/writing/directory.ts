import type { MaybePromise, Sink, Spool, WriteContext } from "@raft-archive/core";
import { copyPaced } from "@raft-archive/kit";
import { records } from "#platform/writing/records/encoder";
import { DOS } from "../layout.ts";
import { centralHeader } from "./records/headers.ts";
import type { Copy, Member } from "./records/member.ts";
import { movedCentralHeader } from "./records/moved.ts";

/**
 * Gathers the central directory. Of several entries with one name it lists the last, which is the one that counts,
 * unless they are copies from a zip that listed both.
 */
export class CentralDirectory {
  readonly #context: WriteContext;
  readonly #spool: Spool;
  /** Where each record starts in the spool, and at the end its length. */
  readonly #starts: number[] = [0];
  readonly #indexOf = new Map<string, number>();
  readonly #directories = new Set<number>();
  readonly #copies = new Set<number>();
  readonly #superseded: number[] = [];

  constructor(context: WriteContext) {
    this.#context = context;
    this.#spool = context.createSpool();
  }

  add(member: Member | Copy): MaybePromise<void> {
    const { path } = member;
    const isCopy = "record" in member;
    const index = this.#starts.length - 1;
    const earlier = this.#indexOf.get(path);
    if (earlier !== undefined && !(isCopy && this.#copies.has(earlier))) this.#supersede(earlier, path);
    this.#indexOf.set(path, index);
    if (isCopy) this.#copies.add(index);
    if (isCopy ? member.isDirectory : member.attributes & DOS.directory) this.#directories.add(index);
    const record = isCopy ? movedCentralHeader(member.record, member.offset) : centralHeader(member);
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
    const count = this.#starts.length - 1 - this.#superseded.length;
    await output.write(records.endRecords({ count, directoryStart, directoryEnd: output.position, comment }));
  }

  #supersede(index: number, path: string): void {
    this.#superseded.push(index);
    if (this.#directories.has(index)) return;
    const message = "this name came twice: only the later entry is listed, but the earlier one's bytes stay in the zip";
    this.#context.warn("duplicate-name", message, path);
  }
}
