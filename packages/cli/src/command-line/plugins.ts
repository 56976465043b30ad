import { registry as builtIn, type Registry } from "@raft-archive/all";
import type { Platform } from "@raft-archive/core/internal";
import type { ReadOperation } from "./nested.ts";

const platform = builtIn.platform as Platform;

const openInput: Platform["openInput"] = async (location, operation, options) => {
  if (typeof location !== "string" || !location.includes("!/")) return platform.openInput(location, operation, options);
  return (await import("./nested.ts")).openNested(location, operation as ReadOperation, options, builtIn);
};

/** The built-in plugins, on a platform that also opens an archive inside another. */
export const registry: Registry = { ...builtIn, platform: { ...platform, openInput } };
