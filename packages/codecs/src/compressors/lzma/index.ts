export { createLzma2Encoder, createLzmaBlockEncoder, createLzmaEncoder } from "./encoders.ts";
export { decodeLzma } from "./lzma-decoder.ts";
export { decodeLzma2 } from "./lzma2-decoder.ts";
export { lzmaProperties } from "./properties.ts";
