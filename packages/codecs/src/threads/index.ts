export { createBlockEncoder } from "./blocks.ts";
export { Courier } from "./courier.ts";
export { Lookahead, type Step } from "./lookahead.ts";
export { type DecodeOptions, decodeOptionsOf } from "./options.ts";
export { Relay } from "./relay.ts";
export { type Pieces, Scout } from "./scout.ts";
export { Spares } from "./spares.ts";
export { type Decoded, outputOf } from "./steps.ts";
