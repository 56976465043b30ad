import type { Registry } from "@raft-archive/core";
import { webPlatform } from "@raft-archive/http";
import { filters, formats } from "./plugins.ts";

/** Every built-in plugin. */
export const registry: Registry = { formats, filters, platform: webPlatform };
