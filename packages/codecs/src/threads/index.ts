export { type Block, type BlockPlan, createBlockEncoder } from "./blocks.ts";
