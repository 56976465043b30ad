// How a filter offers its output as a seekable source. Formats know nothing of it, and it is not public.
import type { Chunks } from "../base/bytes.ts";
import type { MaybePromise } from "../base/driver.ts";
import type { Sink } from "../stream/sink.ts";
import type { Source } from "../stream/source.ts";
import type { Encoder, ReadContext, WriteContext } from "./plugin.ts";

/** A block is decoded whole, so a file with a longer one is not entered. */
export const LARGEST_BLOCK: number = 64 * 1024 * 1024;

/** A stretch of the input that can be decoded alone. */
export interface Block {
  offset: number;
  length: number;
  /** The length of its output. The outputs, end to end, are the filter's. */
  size: number;
}

export interface BlockIndex<Own extends Block = Block> {
  readonly blocks: readonly Own[];
  /** The table of entries, if one was stored with the blocks. Only core knows its layout. */
  readonly table?: Uint8Array;
  /** Verifies what it can, and gives exactly `size` bytes to keep. `bytes` stay as they are. Calls may overlap. */
  decode(block: Own, bytes: Uint8Array): Promise<Uint8Array>;
  /** All the output, decoded on all threads. Each block must end where the next begins, as it would in a stream. */
  decodeAll?(): Chunks;
  close?(): void;
}

/** One pass over a file without an index, which notes places to resume from. */
export interface Survey {
  chunks: Chunks;
  /** These two wait for the end of `chunks`. */
  index(): BlockIndex;
  save(): Uint8Array;
}

/** Each gets the filter's whole input, which can seek. */
export interface Seeking {
  /** True if an index is there by the writer's choice, and speeds a whole read. It is then looked for on opening. */
  readonly isOptional?: boolean;
  /** Undefined if the file has no index that can be used. */
  find(source: Source, context: ReadContext): Promise<BlockIndex | undefined>;
  /** Undefined if it cannot be done here. */
  survey?(source: Source, context: ReadContext): Promise<Survey | undefined>;
  restore?(saved: Uint8Array, context: ReadContext): Promise<BlockIndex>;
}

export interface Indexing {
  /** True if other decoders never meet the index, so that it can be a default. */
  readonly isHidden?: boolean;
  write(sink: Sink, context: WriteContext, plan: IndexPlan): MaybePromise<Encoder>;
}

export interface IndexPlan {
  /** False if a lone block is to go without an index. */
  readonly isDemanded: boolean;
  /** Call after the last write. Undefined if the entries are not known. */
  table(): Promise<Uint8Array | undefined>;
}
