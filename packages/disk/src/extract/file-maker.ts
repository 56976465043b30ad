import type { Chunks, Entry } from "@raft-archive/core";
import { each, type Steps, threshold } from "@raft-archive/core/internal";
import { temporaryName } from "../system/paths.ts";
import type { Attributes } from "./attributes.ts";
import type { Destination, Spot } from "./destination.ts";
import type { FileThread } from "./file-thread.ts";
import { type FilePlan, putFile, UnfinishedFile } from "./put-file.ts";
import type { Refusals } from "./refusals.ts";
import { writeContent, writeWithHoles } from "./write-content.ts";

// Fewer than this are done before a thread has started.
const FILES_FOR_THREAD = 300;

interface Surroundings {
  destination: Destination;
  attributes: Attributes;
  refusals: Refusals;
  threads: number | undefined;
  makesHoles: boolean | undefined;
  /** For a file that `make` had accepted. */
  onLateFailure(error: unknown, path: string): void;
}

/** Makes regular files, on this thread and, once they are many, on a second. */
export class FileMaker {
  readonly #surroundings: Surroundings;
  #temporaryName = temporaryName();
  #thread?: FileThread;
  #files = 0;

  constructor(surroundings: Surroundings) {
    this.#surroundings = surroundings;
  }

  /** Where something can be made in `directory`, which is absolute and ends in "/", until it is complete. */
  temporaryIn(directory: string): string {
    return directory + this.#temporaryName;
  }

  /** After a failure: a temporary file that could not be removed must not stand in the way of the next. */
  changeTemporaryName(): void {
    this.#temporaryName = temporaryName();
  }

  /** `size` is that of `chunks`, where it is known. */
  *make(spot: Spot, entry: Entry, chunks: Chunks, size: number = Infinity): Steps {
    const { attributes, destination, refusals, makesHoles } = this.#surroundings;
    const plan = attributes.planFile(entry, this.temporaryIn(spot.directory.location));
    // The second thread hands back a file whose settings are refused, so there it would be made twice.
    const suitsThread = spot.isSurelyFree && !entry.sparse && !makesHoles && !plan.setXattrs && !refusals.areRoutine;
    const room = suitsThread ? this.#thread?.roomFor(size) : undefined;
    if (room) {
      // The thread gets only content that has been verified to its end.
      let length = 0;
      const gather = (chunk: Uint8Array): void => {
        room.set(chunk, length);
        length += chunk.length;
      };
      yield each(chunks, gather);
      destination.record(spot, "file");
      this.#thread?.accept(spot, plan, room, length);
    } else yield* this.#makeHere(spot, plan, entry, chunks);
    if (suitsThread && ++this.#files === threshold(FILES_FOR_THREAD)) yield this.#startThread();
  }

  /** Returns once every file that was accepted is on the disk or has failed. */
  settle(): void {
    this.#thread?.settle();
  }

  close(): void {
    this.#thread?.close();
  }

  *#makeHere(spot: Spot, plan: FilePlan, entry: Entry, chunks: Chunks): Steps {
    const file = new UnfinishedFile(plan);
    try {
      const findsHoles = this.#surroundings.makesHoles && !entry.sparse;
      yield findsHoles ? writeWithHoles(file.fd, chunks) : writeContent(file.fd, entry, chunks);
      file.finish(this.#surroundings.refusals.add);
      this.#surroundings.destination.commit(plan.temporary, spot, "file");
    } catch (error) {
      file.discard();
      throw error;
    }
  }

  async #startThread(): Promise<void> {
    const { threads = (await import("node:os")).availableParallelism() } = this.#surroundings;
    if (threads === 1) return;
    const { FileThread } = await import("./file-thread.ts");
    this.#thread = new FileThread((spot, plan, content) => this.#makeLate(spot, plan, content));
  }

  #makeLate(spot: Spot, plan: FilePlan, content: Uint8Array): void {
    const { destination, refusals, onLateFailure } = this.#surroundings;
    try {
      // A file of this thread's own may be open under the plan's temporary name.
      const temporary = spot.directory.location + temporaryName();
      putFile({ ...plan, temporary }, content, spot.location, refusals.add);
    } catch (error) {
      destination.forget(spot);
      onLateFailure(error, spot.path);
    }
  }
}
