export { Rar2Decoder } from "./decoder.ts";
