import type { FrontEnd } from "../command-line/command.ts";

export const FRONT_ENDS: Readonly<Record<string, FrontEnd>> = {
  tar: { summary: "Take tar's command line, for any format", load: () => import("./tar/index.ts") },
  cpio: { summary: "Take cpio's command line, for any format", load: () => import("./cpio/index.ts") },
  zcat: { summary: "Decompress files to standard output", load: () => import("./zcat.ts") },
};
