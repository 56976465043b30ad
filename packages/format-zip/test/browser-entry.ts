import * as core from "@raft-archive/core";
import { zip } from "../src/index.ts";

const registry = { formats: [zip], filters: [] };

export const openArchive = (input, options) => core.openArchive(input, { ...options, registry });
export const pack = (entries, options) => core.pack(entries, { ...options, registry });
