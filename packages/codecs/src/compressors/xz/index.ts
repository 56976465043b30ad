export { decodeXzStream } from "./decoder.ts";
export { createXzEncoder } from "./encoder.ts";
