export type { Chunks } from "./base/bytes.ts";
export { hasMagic } from "./base/bytes.ts";
export type { MaybePromise } from "./base/driver.ts";
export { ArchiveError, type ErrorCode, type ErrorDetails, type Warning } from "./base/errors.ts";
export { checkLimit, DEFAULT_LIMITS, type Limits } from "./base/limits.ts";
export type {
  CommonOptions,
  Encryption,
  EncryptionMethod,
  PasswordRequest,
  Progress,
  ReadOptions,
  WriteOptions,
} from "./base/options.ts";
export { decodeText, encodeText } from "./base/text.ts";
export { fromUnixTime, type Timestamp, toUnixTime, type UnixTime } from "./base/time.ts";
export type { Input, InputCallbacks } from "./endpoints/input.ts";
export { MemoryOutput, type Output } from "./endpoints/output.ts";
export type { ArchiveEntry, PackedContent } from "./entry/archive-entry.ts";
export type { Acl, Entry, EntryType, Extent } from "./entry/entry.ts";
export { openFileSystem } from "./file-system/open.ts";
export type { ArchiveFileSystem, Dirent, FileHandle, Stats } from "./file-system/types.ts";
export type { OutputCallbacks } from "./plugin/platform.ts";
export type {
  Attribute,
  Context,
  Encoder,
  Filter,
  Format,
  FormatWriter,
  Holdings,
  Item,
  Loss,
  Manner,
  ReadContext,
  ReadFilter,
  ReadFormat,
  Refusal,
  WriteContext,
  WriteFilter,
  WriteFormat,
} from "./plugin/plugin.ts";
export type { Registry } from "./plugin/registry.ts";
export { type ArchiveReader, openArchive } from "./read/reader.ts";
export type { SelectOptions } from "./select/selection.ts";
export type { RandomAccess } from "./stream/random-access.ts";
export { Sink } from "./stream/sink.ts";
export { Source } from "./stream/source.ts";
export type { Spool } from "./stream/spool.ts";
export { archiveSize } from "./transfer/archive-size.ts";
export { type ConvertOptions, type ConvertReport, convert } from "./transfer/convert.ts";
export { type ArchiveWriter, createArchive } from "./transfer/create-archive.ts";
export type { Entries, EntryValue } from "./transfer/entries.ts";
export { type PackOptions, pack, type UnpackOptions, unpack } from "./transfer/in-memory.ts";
export { type SaveIndexOptions, saveIndex } from "./transfer/save-index.ts";
export { streamArchive } from "./transfer/stream-archive.ts";
export type { Content } from "./write/content.ts";
export type { Losses } from "./write/loss.ts";
export type { NewEntry } from "./write/new-entry.ts";
export type { WriteReport } from "./write/writer.ts";
