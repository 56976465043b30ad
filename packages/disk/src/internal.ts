// Shared by this project's own packages. Nothing here is public API.

export { openAppender } from "./calls/append.ts";
export { measureTrees, walkerFor } from "./calls/create.ts";
export { digestOf } from "./calls/diff.ts";
export { extractInto, type Fill } from "./calls/extract.ts";
export type { ExtractorOptions } from "./extract/extractor.ts";
export { writeSome } from "./files/descriptors.ts";
export { loadOwners } from "./system/owners.ts";
export { errorCode, onDisk, statusOf } from "./system/paths.ts";
export { Walker, type WalkerOptions } from "./walk/walker.ts";
