export { freshChunks } from "../../machinery/lz77/workspace.ts";
export { LzoDecoder } from "./decoder.ts";
