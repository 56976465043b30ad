export { decodeLzma } from "./decode/lzma.ts";
export { decodeLzma2 } from "./decode/lzma2.ts";
export { createLzma2Encoder, createLzmaBlockEncoder, createLzmaEncoder } from "./encoders.ts";
export { lzmaProperties, parseDictionaryByte } from "./properties.ts";
