export type { SizeChange } from "@raft-archive/core/internal";
export { type AppendOptions, append } from "./calls/append.ts";
export { type CreateOptions, type CreateReport, create } from "./calls/create.ts";
export { type Difference, type DiffOptions, diff } from "./calls/diff.ts";
export { type ExtractOptions, type ExtractReport, extract } from "./calls/extract.ts";
export { openTree, type Tree, type TreeOptions } from "./calls/open-tree.ts";
export { type RepairOptions, type RepairReport, repair } from "./calls/repair.ts";
export { type UpdateOptions, update } from "./calls/update.ts";
export { nodePlatform } from "./platform.ts";
