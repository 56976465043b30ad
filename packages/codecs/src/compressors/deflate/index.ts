export { loadDeflateEngine } from "#platform/compressors/deflate/choose";
export { createDeflater } from "./encoder.ts";
export type { DeflateEngine } from "./engine.ts";
export { inflate } from "./inflate.ts";
export { createZlibEncoder, inflateZlib } from "./zlib-wrapper.ts";
