// The engine, for the packages that bring it inputs, outputs and commands. No plugin imports this, and it is not public.

export { ioError, systemCause } from "./base/errors.ts";
export { flagOfLimit } from "./base/limits.ts";
export * from "./contract.ts";
export { holdErrors, openStream, readStream } from "./endpoints/caller-streams.ts";
export { releaseOutput } from "./endpoints/output.ts";
export { PATHS_AS_READ, truePath } from "./entry/entry.ts";
export type { Member } from "./entry/member.ts";
export { refuse, safePath } from "./entry/safe-path.ts";
export { fillHoles } from "./entry/sparse.ts";
export { isText, notTextWarning, TextCheck } from "./entry/text-check.ts";
export type { BigIntStats, Bytes, PathLike } from "./file-system/types.ts";
export { Operation } from "./plugin/operation.ts";
export type { FileSystemHost, NodeWritable, OpenInput, OpenOutput, Platform } from "./plugin/platform.ts";
export { pluginsOfName, type WithRegistry } from "./plugin/registry.ts";
export { type Cursor, openCursor } from "./read/cursor.ts";
export { isIndexed } from "./read/opening.ts";
export { compileGlob } from "./select/glob.ts";
export { Matcher, type Pattern, type Rules } from "./select/matcher.ts";
export { Patterns } from "./select/patterns.ts";
export { Selection, type SelectionOptions, withoutComponents, withPrefix } from "./select/selection.ts";
export type { ScratchFile } from "./stream/spool.ts";
export { edit } from "./transfer/convert.ts";
export { asItWas, refuseToDropData } from "./transfer/editing.ts";
export { DiskEntries, releaseEntries } from "./transfer/entries.ts";
export { type Consume, linksFor, readEach, type TransferOptions, transfer } from "./transfer/transfer.ts";
export { describeLosses, LossCounter } from "./write/loss.ts";
export { openWriter, type Writer } from "./write/writer.ts";
