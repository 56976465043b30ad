export { loadDeflateEngine } from "#platform/compressors/deflate/choose";
export { deflateMany, inflateMany } from "./batches.ts";
export { createDeflater } from "./encoder.ts";
export type { Deflated, DeflateEngine } from "./engine.ts";
export { inflate } from "./inflate.ts";
export { createZlibEncoder, inflateZlib } from "./zlib-wrapper.ts";
