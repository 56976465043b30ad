// All that this project's formats, filters and codecs may use of core besides its public API. It is not public itself.

// The rule for buffers.
export { collect, concat, copyOf, inPieces, isAllZero, NO_BYTES, zeros } from "./base/bytes.ts";
// The driver.
export {
  after,
  drain,
  each,
  flatten,
  iterate,
  type Puller,
  pullerOf,
  run,
  type Series,
  type Steps,
  wait,
  watch,
} from "./base/driver.ts";
export { blame, PASSWORD_HINT } from "./base/errors.ts";
export { expire, lent, threshold } from "./base/rehearsal.ts";
export { hasRawBytes } from "./base/text.ts";
// What core takes an entry to mean.
export { ENTRY_TYPES, parentOf, tidyPath } from "./entry/entry.ts";
export type { Original } from "./entry/original.ts";
export { storedSize } from "./entry/sparse.ts";
// The public face of a plugin.
export { filterReader, filterWriter, formatReader, formatWriter, type InnerWriter } from "./plugin/faces.ts";
export { pace } from "./plugin/lifetime.ts";
export type { EditContext, EditingWriter, Editor } from "./plugin/plugin.ts";
export { withoutExtension } from "./plugin/registry.ts";
export type { Repair, SizeChange } from "./plugin/repair.ts";
// How a filter can be entered.
export {
  type Block,
  type BlockIndex,
  type Indexing,
  type IndexPlan,
  LARGEST_BLOCK,
  type Seeking,
  type Survey,
} from "./plugin/seeking.ts";
export { joinVolumes, type Seekable } from "./stream/random-access.ts";
export { EmptyDirectories } from "./write/empty-directories.ts";
export { ATTRIBUTES } from "./write/loss.ts";
