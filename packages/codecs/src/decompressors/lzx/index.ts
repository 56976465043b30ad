export { LzxDecoder } from "./decoder.ts";
