export { decodeLzh } from "./decoder.ts";
