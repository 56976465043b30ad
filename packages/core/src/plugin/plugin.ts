import type { Chunks } from "../base/bytes.ts";
import type { MaybePromise } from "../base/driver.ts";
import type { ArchiveError } from "../base/errors.ts";
import type { Limits } from "../base/limits.ts";
import type { Encryption, EncryptionMethod, ReadOptions, WriteOptions } from "../base/options.ts";
import type { PackedContent } from "../entry/archive-entry.ts";
import type { Entry, EntryType } from "../entry/entry.ts";
import type { Original } from "../entry/original.ts";
import type { Sink } from "../stream/sink.ts";
import type { Source } from "../stream/source.ts";
import type { Spool } from "../stream/spool.ts";
import type { Repair } from "./repair.ts";

export interface Plugin {
  readonly name: string;
  readonly description: string;
  /** Endings, with their dot, that choose this plugin on writing. */
  readonly extensions: readonly string[];
  /**
   * How many bits of `head` (the first 512 bytes, or all of a shorter input) speak for this plugin; 0 for none.
   * The highest bid wins. Bid on a damaged header too, so that the reader can say what is wrong.
   */
  bid?(head: Uint8Array): number;
  /**
   * Asked only when no plugin bid on the head. It may `peek` further, and `readAt` where the source can seek,
   * but consumes nothing. `filtered` tells whether the bytes came out of a filter. A bid of 50 or more ends the search.
   */
  bidFurther?(source: Source, filtered: boolean): MaybePromise<number>;
}

/** A plugin that turns bytes into entries, or entries into bytes. */
export interface Format extends Plugin {
  /** What the writer stores. Core reports the rest as lost. */
  readonly holds?: Holdings;
  /** The customary block size, for a format that is padded on standard output and devices. */
  readonly blockSize?: number;
  /** True if, on a seekable source, each item's `content` works at any time and any number of times. */
  readonly randomAccess?: boolean;
  /** True for the format of a name that has only filters' extensions, such as "notes.txt.gz". */
  readonly bare?: boolean;
  /** True if items tell their `end`, and the writer can carry on from there. */
  readonly appendable?: boolean;
  /** @internal True if it gets an index unasked, from a filter that can hide one. */
  readonly prefersIndex?: boolean;
  /** True if the reader wants what follows a compressed archive, as it is, behind the decoded bytes. */
  readonly joinable?: boolean;
  /** How the writer can encrypt. Core refuses any other way before it writes. */
  readonly encryptions?: readonly EncryptionMethod[];
  /** True if `head`, which nobody bid on, may be this format without its signature. The error then names `readAs`. */
  resembles?(head: Uint8Array): boolean;
  loadReader?(): Promise<ReadFormat>;
  loadWriter?(): Promise<WriteFormat>;
  /** @internal For a format that people edit by hand. */
  loadRepairer?(): Promise<(source: Source, context: ReadContext) => Promise<Repair>>;
  /** @internal Begins one edit. Undefined has every entry written again. */
  loadEditor?(context: EditContext): Promise<Editor | undefined>;
}

/** What core lends to an editor. Its spools outlast the reading. */
export interface EditContext extends Pick<Context, "createSpool"> {
  readonly options: Readonly<ReadOptions & WriteOptions>;
}

/**
 * The reader and the writer of one edit. Items bring their `original`, which the writer copies unless the
 * entry has changed. What belongs to no member passes from one to the other without core.
 */
export interface Editor<Details = unknown> {
  read: ReadFormat;
  write(sink: Sink, context: WriteContext): MaybePromise<EditingWriter<Details>>;
}

/** Its `holds` may change from entry to entry, as the reader finds out more. */
export interface EditingWriter<Details = unknown> extends Omit<FormatWriter, "add"> {
  /** Whether a member whose entry is unchanged can stay as it is. By default it can. */
  canCopy?(entry: Entry, details: Details): boolean;
  copy(entry: Entry, original: Chunks, details: Details): MaybePromise<void>;
  /** `details` are present for a member of the archive that is written again. */
  add(entry: Entry, content: Chunks, packing?: unknown, details?: Details): MaybePromise<void>;
}

/** A plugin that turns bytes into bytes: a compressor or an encoding. */
export interface Filter extends Plugin {
  /** Endings that stand for a format's extension and this filter's together: { ".tgz": ".tar" }. */
  readonly shorthands?: Readonly<Record<string, string>>;
  /** The range that `level` may take. */
  readonly levels?: readonly [lowest: number, highest: number];
  loadReader(): Promise<ReadFilter>;
  loadWriter?(): Promise<WriteFilter>;
}

/** Something about an entry that a format may or may not hold. */
export type Attribute =
  | "mode"
  | "executable"
  | "mtime"
  | "atime"
  | "ctime"
  | "birthtime"
  | "ownerIds"
  | "ownerNames"
  | "xattrs"
  | "acl"
  | "sparse"
  | "comment"
  | "dosAttributes"
  | "extra";

/** A kind of thing that a conversion can drop. */
export type Loss = Attribute | "timePrecision" | "content" | "name" | "hardlink" | "entry";

/** What a format's writer can store. */
export interface Holdings {
  /** Without "directory", core passes over the directories that other names imply. */
  readonly types: readonly EntryType[];
  /** "mode" includes "executable". */
  readonly attributes: readonly Attribute[];
  /** The step between storable times, in nanoseconds. One second by default. */
  readonly timeStep?: number;
  /** What to do about an entry that is refused, if there is better advice than to choose another format. */
  readonly hint?: string;
}

/** An entry as a format reads it. */
export interface Item {
  entry: Entry;
  /**
   * A file's content, verified against its checksum before the chunks end; of a sparse file, the extents alone.
   * It is called at most once before the next item, and may be left unfinished. What it throws fails this entry only.
   */
  content?: () => Chunks;
  /** @internal A stretch of what `content` gives, without reading what comes before. Only a lookup asks for it. */
  part?: (start: number, length: number) => Chunks;
  /** @internal The same object for the files of one solid block, which decode only one after another. */
  solid?: object;
  /**
   * @internal Makes the `ordinal`th item again, counted from 1, so that a lookup need not keep it. It is for a file
   * with no `error`, and one function serves them all.
   */
  recall?: (ordinal: number) => Item;
  /** The same content as the archive holds it, for a writer that can copy it so. Only one of the two is read. */
  packed?: PackedContent;
  /** Why this entry cannot be used, such as a link whose target does not decode. The others stay readable. */
  error?: ArchiveError;
  /** In a format that can be appended to: the offset just past this entry, where the next would be written. */
  end?: number;
  /** @internal Given by an editor's reader. */
  original?: Original;
}

/** How an archive was written, beyond its entries, so that it can be written that way again. */
export interface Manner {
  /** The format that writes this dialect, if the reader's own name does not. */
  format?: string;
  metadata?: WriteOptions["metadata"];
  /** Present if anything is encrypted. It finds the password, and is called while the archive is open. */
  encryption?(): Promise<Encryption>;
  /** What stands around the entries, such as a comment. It reaches a writer of the same format as `surroundings`. */
  surroundings?: unknown;
  /** Something that no writer brings back, such as "the boot record". Rewriting in the same format warns of each. */
  unkept?: string;
}

/** Why a writer cannot store an entry. */
export interface Refusal {
  /** Completes "cannot be stored in FORMAT: ...". */
  reason: string;
  hint?: string;
}

/** Yields each entry, and skips what was left of its content on resuming. What it throws ends the archive. */
export type ReadFormat = (source: Source, context: ReadContext) => AsyncIterable<Item>;

/** Begins an archive on `sink`. */
export type WriteFormat = (sink: Sink, context: WriteContext) => MaybePromise<FormatWriter>;

/** A format's side of an archive being written. Core awaits each call before the next. */
export interface FormatWriter {
  /** Replaces the format's `holds` where options change it. */
  readonly holds?: Holdings;
  /** True if `add` takes a file whose size is not known. Otherwise core spools it first. */
  readonly takesUnknownSize?: boolean;
  /** True if how many bytes this entry adds follows from its fields alone, so that `archiveSize` can be exact. */
  hasFixedLength?(entry: Entry): boolean;
  /** Why this entry cannot be stored, or undefined if it can. Asked before `add`. */
  refuse?(entry: Entry): Refusal | undefined;
  /**
   * `content` is empty unless the entry is a file. It has exactly `entry.size` bytes, or the extents alone if
   * `entry.sparse` is set, which needs the "sparse" attribute. With a `packing`, it is the packed bytes instead.
   */
  add(entry: Entry, content: Chunks, packing?: unknown): Promise<void>;
  /** Whether `add` can copy this file's content as it is packed. The packing may come from any format. */
  takesPacked?(entry: Entry, packing: unknown): boolean;
  finish(): MaybePromise<void>;
  /** Called instead of `finish` after a failure, to stop work in the background. */
  abort?(): void;
}

/** Decodes all of `source`, every member, in chunks of about a megabyte at most. */
export type ReadFilter = (source: Source, context: ReadContext) => AsyncIterable<Uint8Array>;

/** Begins an encoded stream on `sink`. */
export type WriteFilter = (sink: Sink, context: WriteContext) => MaybePromise<Encoder>;

/** A filter's side of an output being written. */
export interface Encoder {
  /** The encoder may keep `chunk`. Its output must not depend on how the input was cut. */
  write(chunk: Uint8Array): MaybePromise<void>;
  finish(): MaybePromise<void>;
  /** Called instead of `finish` after a failure, to stop work in the background. */
  abort?(): void;
}

/** What core lends to a plugin. */
export interface Context {
  readonly limits: Limits;
  /** The file's own name, without directories, where it has one. */
  readonly name?: string;
  warn(code: string, message: string, entry?: string): void;
  /** Like `warn`, but only the first time for each code. */
  warnOnce(code: string, message: string, entry?: string): void;
  /** Await this in a long loop that yields nothing: it lets other events run, and throws after an abort. */
  pace(): MaybePromise<void>;
  /** Temporary storage, released with the reader or writer at the latest. */
  createSpool(): Spool;
}

/** What core lends to a reader. */
export interface ReadContext extends Context {
  readonly options: Readonly<ReadOptions>;
  /** The input's own permissions, if it is a file. */
  readonly mode?: number;
  /** The filters that were removed, innermost first. */
  readonly filters: readonly Filter[];
  /** Decodes a name of no declared encoding: by the `encoding` option, else as UTF-8 with other bytes escaped. */
  decodeName(bytes: Uint8Array): string;
  /** A decoder for an encoding that the archive declares, or undefined if it is not known. */
  loadEncoding(name: string): Promise<((bytes: Uint8Array) => string) | undefined>;
  /** `source` itself if it can seek, else a spooled copy of what is left of it. */
  seekable(source: Source): Promise<Source>;
  /**
   * What is left of `source` with any filters removed, for a format that allows compressed parts. If `isPart` accepts
   * the first 512 decoded bytes, whatever follows the compressed stream comes next as it is, and is not ignored.
   */
  unfilter(source: Source, isPart?: (head: Uint8Array) => boolean): Promise<Source>;
  /** A seekable file beside the input, or undefined if there is none. */
  openVolume(name: string): Promise<Source | undefined>;
  /** Present if the archive is being rewritten. Call it before the first item, and again if a later one shows more. */
  tellManner?(manner: Manner): void;
  /** @internal The format's bytes afresh from their start, if the input can be read twice. */
  rewind?(): Promise<Source>;
  /** @internal Runs `cleanup` when the archive is closed. A lookup reads contents long after the items have ended. */
  defer?(cleanup: () => MaybePromise<void>): void;
  /** @internal The passwords that have worked in this archive. */
  readonly passwords: Set<string>;
  /** @internal True tells a filter to leave what follows its stream unread, and not to warn of it. */
  passesRest?(): boolean;
}

/** What core lends to a writer. */
export interface WriteContext extends Context {
  readonly options: Readonly<WriteOptions>;
  /** The time to write where the format needs one and there is none. */
  readonly defaultTime: Date;
  /** Reports a loss that depends on a value, such as a time outside the format's range. */
  lose(kind: Loss): void;
  /** True if the output carries on from the `end` of an existing archive's last entry. */
  readonly appending: boolean;
  /** Present if the output is a new file with no filter. It replaces bytes that the sink has taken. */
  amend?(position: number, bytes: Uint8Array): Promise<void>;
  /** @internal Gives an output that is a new file these permissions, which were meant for the group `gid`. */
  adoptMode?(mode: number, gid?: number): void;
  /** True if only the output's length is wanted. Contents are zeros, and checksums need not be worked out. */
  readonly measuring?: boolean;
  /** Set if the output must be encrypted, by one of the format's `encryptions`. */
  readonly encryption?: Encryption;
  /** Those of the archive that is being rewritten, if it has this format. */
  readonly surroundings?: unknown;
}
