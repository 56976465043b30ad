export { BlockDecoder } from "./decoder.ts";
export { createBlockCompressor } from "./encoder.ts";
