export { registry } from "#platform/registry";
export {
  archiveSize,
  convert,
  createArchive,
  openArchive,
  openFileSystem,
  pack,
  saveIndex,
  streamArchive,
  unpack,
} from "./calls.ts";
export * from "./common.ts";
