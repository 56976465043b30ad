export { Rar5Decoder } from "./decoder.ts";
