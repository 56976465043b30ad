export { Rar3Decoder } from "./decoder.ts";
