export { decodeXzStream } from "./decoder.ts";
export { createXzEncoder } from "./encoder.ts";
export { findXzBlocks } from "./seeking.ts";
