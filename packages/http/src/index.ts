import { ArchiveError } from "@raft-archive/core";
import type { Platform } from "@raft-archive/core/internal";

/** Lets a registry read URLs and Responses in any runtime. `nodePlatform` includes it. */
export const webPlatform: Platform = {
  async openInput(location, operation, options) {
    if (typeof location === "number") throw new ArchiveError("usage", "a file descriptor can be read only on Node");
    const { openResponse, openUrl } = await import("./input.ts");
    const isAddress = typeof location === "string" || location instanceof URL;
    return isAddress ? openUrl(location, operation, options) : openResponse(location, operation);
  },
  async openOutput() {
    throw new ArchiveError("usage", "paths, descriptors and Node streams can be written only on Node", {
      hint: "Pass a MemoryOutput or a web stream instead.",
    });
  },
};
