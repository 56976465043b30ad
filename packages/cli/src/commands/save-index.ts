import fs from "node:fs";
import { saveIndex } from "@raft-archive/all";
import { type Arguments, usageError } from "../command-line/arguments.ts";
import { inputOf, outputOf, readOptions } from "../command-line/options.ts";
import type { Terminal } from "../terminal/terminal.ts";

export async function run(args: Arguments, terminal: Terminal): Promise<void> {
  const [archive, file] = args.operands;
  if (isSameFile(archive, file)) throw usageError("the index file must not be the archive itself");
  await saveIndex(inputOf(archive), outputOf(file, { format: "index" }, terminal), {
    ...readOptions(args, terminal),
    overwrite: args.has("overwrite"),
    signal: terminal.interruptSignal(),
  });
}

function isSameFile(...paths: [string, string]): boolean {
  if (!paths.every(fs.existsSync)) return false;
  const [one, other] = paths.map((path) => fs.statSync(path, { bigint: true }));
  return one.dev === other.dev && one.ino === other.ino;
}
