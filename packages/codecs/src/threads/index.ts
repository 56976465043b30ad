export { createBlockEncoder } from "./blocks.ts";
export { Courier } from "./courier.ts";
export { type DecodeOptions, decodeOptionsOf } from "./options.ts";
export { createPacer } from "./pacer.ts";
export type { Step } from "./read-ahead.ts";
export { Relay } from "./relay.ts";
export { type Pieces, Scout } from "./scout.ts";
export { type Decoded, outputOf } from "./steps.ts";
