// Shared by this project's own packages. Nothing here is public API.

export { checkRoomForWorker } from "@raft-archive/threads";
export { openAppender } from "./calls/append.ts";
export { measureTrees, walkerFor } from "./calls/create.ts";
export { digestOf } from "./calls/diff.ts";
export { diffAsPatch } from "./calls/diff-patch.ts";
export { extractInto, type Fill } from "./calls/extract.ts";
export { treeOf, withoutOutput } from "./calls/open-tree.ts";
export { updateUnder } from "./calls/update.ts";
export type { ExtractorOptions } from "./extract/extractor.ts";
export { ImaginedGround } from "./extract/ground.ts";
export { writeSome } from "./files/descriptors.ts";
export { imaginedOutput } from "./files/file-output.ts";
export { host } from "./system/host.ts";
export { loadOwners, type Owners } from "./system/owners.ts";
export { errorCode, isDirectory, onDisk, pathFrom, pathOf, statusOf } from "./system/paths.ts";
export { withHostPatterns } from "./system/patterns.ts";
export { decodeAsSaved } from "./system/saved-text.ts";
export { timestampOf } from "./walk/describe.ts";
export { FileChanged } from "./walk/file-content.ts";
export { shortenName } from "./walk/operands.ts";
export type { WalkerOptions } from "./walk/options.ts";
export { Walker } from "./walk/walker.ts";
