// Shared by this project's own packages. Nothing here is public API.

export { openAppender } from "./calls/append.ts";
export { measureTrees, walkerFor } from "./calls/create.ts";
export { digestOf } from "./calls/diff.ts";
export { extractInto, type Fill } from "./calls/extract.ts";
export { treeOf } from "./calls/open-tree.ts";
export type { ExtractorOptions } from "./extract/extractor.ts";
export { writeSome } from "./files/descriptors.ts";
export { host } from "./system/host.ts";
export { loadOwners, type Owners } from "./system/owners.ts";
export { errorCode, isDirectory, onDisk, pathFrom, statusOf } from "./system/paths.ts";
export { withHostPatterns } from "./system/patterns.ts";
export { decodeAsSaved } from "./system/saved-text.ts";
export { timestampOf } from "./walk/describe.ts";
export { FileChanged } from "./walk/file-content.ts";
export { shortenName } from "./walk/operands.ts";
export type { WalkerOptions } from "./walk/options.ts";
export { Walker } from "./walk/walker.ts";
