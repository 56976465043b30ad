import type { Terminal } from "../terminal/terminal.ts";
import type { Tool } from "./shared/command-line.ts";

/** A command that reads its own command line, in another tool's manner. */
interface FrontEnd {
  summary: string;
  load(): Promise<{ tool: Tool; run(words: readonly string[], terminal: Terminal): Promise<void> }>;
}

export const FRONT_ENDS: Readonly<Record<string, FrontEnd>> = {
  tar: { summary: "Take tar's command line, for any format", load: () => import("./tar/index.ts") },
  cpio: { summary: "Take cpio's command line, for any format", load: () => import("./cpio/index.ts") },
  unzip: { summary: "Take unzip's command line, for any format", load: () => import("./unzip/index.ts") },
  zcat: { summary: "Decompress files to standard output", load: () => import("./zcat.ts") },
};
