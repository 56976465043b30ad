export { type BitReader, LsbBitReader, MsbBitReader } from "./bit-reader.ts";
export { canonicalCodes, codeLengths } from "./codes.ts";
export { type BitOrder, HuffmanTable } from "./table.ts";
