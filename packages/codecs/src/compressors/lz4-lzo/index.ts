export { BlockDecoder, freshChunks } from "./decoder.ts";
export { createBlockCompressor } from "./encoder.ts";
