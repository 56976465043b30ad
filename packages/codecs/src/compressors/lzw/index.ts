export { decodeLzw } from "./decoder.ts";
export { createLzwEncoder } from "./encoder.ts";
