export { type Block, type BlockPlan, createBlockEncoder } from "./blocks.ts";
export { createPacer } from "./pacer.ts";
export type { Step } from "./read-ahead.ts";
export { type DecodeOptions, Relay } from "./relay.ts";
export { type Decoded, outputOf, type StepServer, serveSteps } from "./steps.ts";
