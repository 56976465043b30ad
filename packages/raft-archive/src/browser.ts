export { registry } from "#platform/registry";
export { archiveSize, convert, createArchive, openArchive, pack, streamArchive, unpack } from "./calls.ts";
export * from "./common.ts";
