// Shared by this project's own packages. Nothing here is public API.

export { encodeLatin1, escapeInOctal } from "./base/byte-strings.ts";
export {
  collect,
  concat,
  equalBytes,
  findMagic,
  isAllZero,
  NO_BYTES,
  paddingFor,
  viewOf,
  zeros,
} from "./base/bytes.ts";
export { decodeCp437 } from "./base/cp437.ts";
export { blame, ioError, systemCause } from "./base/errors.ts";
export { flagOfLimit } from "./base/limits.ts";
export { nearest } from "./base/spelling.ts";
export { decodeLatin1, hasRawBytes } from "./base/text.ts";
export { formatTime, fromDosTime, fromFileTime, parseTime, toFileTime } from "./base/time.ts";
export { holdErrors, openStream, readStream } from "./endpoints/caller-streams.ts";
export { releaseOutput } from "./endpoints/output.ts";
export { joinVolumes } from "./endpoints/volumes.ts";
export { accessOf, createArchiveEntry } from "./entry/archive-entry.ts";
export { packDevice, splitDevice } from "./entry/devices.ts";
export { ENTRY_TYPES, parentOf, permissionsOf, tidyPath, truePath, typeOfMode, unixModeOf } from "./entry/entry.ts";
export { fillHoles, storedSize } from "./entry/sparse.ts";
export { Operation } from "./plugin/operation.ts";
export type { Location, NodeWritable, OpenInput, OpenOutput, Platform } from "./plugin/platform.ts";
export { pluginsOfName, type WithRegistry, withoutExtension } from "./plugin/registry.ts";
export { bidAt, bidOnSelfExtractor, findEmbedded, programReach } from "./plugin-kit/embedded.ts";
export { FieldCursor, uint16, uint32, uint64 } from "./plugin-kit/fields.ts";
export {
  collectLinkTarget,
  copyError,
  drain,
  inArchiveTerms,
  skipZeros,
  warnOfJoinedArchives,
  warnOfRawBytes,
} from "./plugin-kit/for-format-readers.ts";
export { between, copyPaced, fitMtime, fitOwnerIds, levelFor } from "./plugin-kit/for-format-writers.ts";
export { unlock } from "./plugin-kit/password.ts";
export { checksumMismatch, verifyDigest, verifySum } from "./plugin-kit/verify.ts";
export { passesRest } from "./read/joined-archives.ts";
export { openReader, type Reader } from "./read/reader.ts";
export { borrower, lend, passer } from "./stream/lending.ts";
export type { ScratchFile } from "./stream/spool.ts";
export { type Plan, rewrite } from "./transfer/convert.ts";
export { isFromDisk, releaseEntries } from "./transfer/entries.ts";
export { compileGlob } from "./transfer/glob.ts";
export { mapper } from "./transfer/mapping.ts";
export { Patterns } from "./transfer/patterns.ts";
export { Selection, type SelectionOptions, withPrefix } from "./transfer/select.ts";
export {
  type Consume,
  linksFor,
  readEach,
  type TransferOptions,
  transfer,
} from "./transfer/transfer.ts";
export { EmptyDirectories } from "./write/empty-directories.ts";
export { ATTRIBUTES, describeLosses, LossCounter } from "./write/loss.ts";
export { openWriter, type Writer } from "./write/writer.ts";
