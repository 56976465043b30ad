export { freshChunks } from "../../machinery/lz77/workspace.ts";
export { Lz4Decoder } from "./decoder.ts";
