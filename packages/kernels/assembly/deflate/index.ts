// Deflate, inflate and CRC-32. They share a module so that a thread reserves one memory, and has all three or none.
export { crc32 } from "./crc32";
export {
  INFLATE_INPUT,
  INFLATE_INPUT_SIZE,
  INFLATE_OUTPUT,
  INFLATE_OUTPUT_SIZE,
  inflate,
  inputPosition,
  outputPosition,
  primeInflate,
  spareBits,
  startInflate,
  stopAtBlockEnd,
} from "./decoder/decode";
export { STATE, STATE_SIZE } from "./decoder/state";
export {
  DEFLATE_INPUT,
  DEFLATE_INPUT_SIZE,
  DEFLATE_OUTPUT,
  deflateStrip,
  finishDeflate,
  startDeflate,
} from "./encoder/encode";
