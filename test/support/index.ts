// What tests in every package share, imported as "testkit".
export * from "../../packages/raft-archive/src/index.ts";
export { compress, decompress, failureOf, pack, texts, unpack } from "./archives.ts";
export * from "./data.ts";
export * from "./manual.ts";
export * from "./system.ts";
