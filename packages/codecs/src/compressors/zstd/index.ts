export { decodeZstdFrame } from "./decoder/frame.ts";
export { type Frame, FrameDecoder } from "./decoder/whole-frames.ts";
