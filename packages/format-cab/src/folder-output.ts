import { ArchiveError, type ReadContext } from "@raft-archive/core";
import { NO_BYTES } from "@raft-archive/core/contract";
import { checksumMismatch, copyError } from "@raft-archive/kit";
import { type DataBlock, readBlocks } from "./blocks.ts";
import { damaged } from "./cabinet.ts";
import { loadMethod, type Method } from "./methods.ts";
import type { Folder } from "./set.ts";

const BLOCK = "a data block of the cabinet";

/** The output of a folder, decoded once, forward, and only as far as it is asked for. */
export class FolderOutput {
  readonly #folder: Folder;
  readonly #context: ReadContext;
  readonly #blocks: AsyncIterator<DataBlock>;
  #method?: Method;
  /** The output of the block in hand, or why there is none, and where it ends. */
  #current: Uint8Array | ArchiveError = NO_BYTES;
  #end = 0;

  constructor(folder: Folder, context: ReadContext) {
    this.#folder = folder;
    this.#context = context;
    this.#blocks = readBlocks(folder);
  }

  /** `start` must not lie before the end of the last range. */
  async *read(start: number, end: number): AsyncGenerator<Uint8Array> {
    for (let at = start; at < end; ) {
      while (this.#end <= at) await this.#advance();
      const current = this.#current;
      if (current instanceof ArchiveError) throw copyError(current);
      const piece = current.subarray(at - this.#end).subarray(0, end - at);
      at += piece.length;
      yield piece;
    }
  }

  async #advance(): Promise<void> {
    await this.#context.pace();
    try {
      if (this.#folder.missingStart) throw this.#folder.missingStart;
      this.#method ??= await loadMethod(this.#folder.parts[0].compression, this.#context);
      const { done, value: block } = await this.#blocks.next();
      if (done) throw this.#folder.missingEnd ?? damaged("a file reaches past the end of its folder");
      this.#end += block.size;
      // A damaged block spoils only itself if it is stored and its length can be trusted.
      if (block.intact) this.#current = decodeBlock(this.#method, block);
      else if (this.#method.stored && block.size === block.bytes.length) this.#current = checksumMismatch(BLOCK);
      else throw checksumMismatch(BLOCK);
    } catch (error) {
      if (!(error instanceof ArchiveError)) throw error;
      // All that is left of the folder is lost.
      this.#current = error;
      this.#end = Infinity;
    }
  }
}

function decodeBlock(method: Method, { bytes, size }: DataBlock): Uint8Array {
  const output = method.decode(bytes, size);
  if (output.length !== size) throw damaged("a data block is not of its stated size");
  return output;
}
