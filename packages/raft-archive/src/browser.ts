export { registry } from "#platform/registry";
export {
  archiveSize,
  convert,
  createArchive,
  openArchive,
  openFileSystem,
  pack,
  streamArchive,
  unpack,
} from "./calls.ts";
export * from "./common.ts";
