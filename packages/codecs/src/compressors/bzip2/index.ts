export { decodeBzip2Stream } from "./decoder/index.ts";
export { createBzip2Encoder } from "./encoder/index.ts";
