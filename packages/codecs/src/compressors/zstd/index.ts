export { decodeZstdFrame } from "./decoder/frame.ts";
