export type {
  AppendOptions,
  CreateOptions,
  CreateReport,
  Difference,
  DiffOptions,
  ExtractOptions,
  ExtractReport,
  UpdateOptions,
} from "@raft-archive/disk";
export * from "./browser.ts";
export { append, create, diff, extract, update } from "./disk-calls.ts";
