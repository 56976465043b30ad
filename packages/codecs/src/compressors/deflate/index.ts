export { loadDeflateEngine } from "#platform/compressors/deflate/choose";
export { deflateMany, inflateMany } from "./batches.ts";
export { createDeflater, createPartDeflater } from "./encoder.ts";
export type { Deflated, DeflateEngine, Part, PartInflater, Sum } from "./engine.ts";
export { inflate } from "./inflate.ts";
export { createZlibEncoder, inflateZlib } from "./zlib-wrapper.ts";
