export type {
  AppendOptions,
  CreateOptions,
  CreateReport,
  Difference,
  DiffOptions,
  ExtractOptions,
  ExtractReport,
  Tree,
  TreeOptions,
  UpdateOptions,
} from "@raft-archive/disk";
export * from "./browser.ts";
export { append, create, diff, extract, openTree, update } from "./disk-calls.ts";
