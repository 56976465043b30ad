export type { FileSettings, RarDecoder } from "./decoder.ts";
