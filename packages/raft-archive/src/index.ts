export type {
  AppendOptions,
  CreateOptions,
  CreateReport,
  Difference,
  DiffOptions,
  ExtractOptions,
  ExtractReport,
  RepairOptions,
  RepairReport,
  SizeChange,
  Tree,
  TreeOptions,
  UpdateOptions,
} from "@raft-archive/disk";
export * from "./browser.ts";
export { append, create, diff, extract, openTree, repair, update } from "./disk-calls.ts";
