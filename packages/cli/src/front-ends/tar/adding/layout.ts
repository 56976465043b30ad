import path from "node:path";
import { registry } from "@raft-archive/all";
import type { WriteOptions } from "@raft-archive/core";
import { pluginsOfName } from "@raft-archive/core/internal";
import { usageError } from "../../../command-line/arguments.ts";
import type { Job } from "../job.ts";
import { levelInEnvironment, parseModuleOptions, parseProgram } from "../values/compression.ts";

const BLOCK_SIZE = 512;
const MOST_BLOCKS = 8192;

/** The format that a flag asks for. `named` is that of --format. */
export function formatOf({ line, isGnu }: Job, named: string | undefined): string | undefined {
  const formats = { format: named, posix: "pax", "old-archive": "v7", o: isGnu ? "v7" : "ustar" };
  const flag = line.lastOf("format", "posix", "old-archive") ?? line.lastOf("o");
  return flag && formats[flag as keyof typeof formats];
}

/** The format, filters and blocks of a new archive. Unlike "raft create", tar heeds the name only with -a. */
export function layoutOf({ line, archive }: Job, given: WriteOptions): WriteOptions {
  const command = line.text("use-compress-program");
  const program = command === undefined ? undefined : parseProgram(command, true);
  const [flagged] = given.filters ?? [];
  if (program && flagged && flagged !== program.filters?.[0]) throw usageError(`-I and --${flagged} disagree`);
  const named = pluginsOfName(registry, line.isOn("auto-compress") ? path.basename(archive) : "");
  const filters = program?.filters ?? (named.format ? named.filters.map(({ name }) => name) : (given.filters ?? []));
  const tuning = { ...program, ...parseModuleOptions(line.list("options") ?? []) };
  const blocks = line.integer("block-size") ?? (line.amount("record-size") ?? Number.NaN) / BLOCK_SIZE;
  const isBlocked = !Number.isNaN(blocks);
  if (isBlocked && !(Number.isInteger(blocks) && blocks >= 1 && blocks <= MOST_BLOCKS)) {
    throw usageError(`-b takes 1 to ${MOST_BLOCKS}, and --record-size as many times ${BLOCK_SIZE}`);
  }
  return {
    format: given.format ?? (named.format?.bare ? undefined : named.format?.name) ?? "tar",
    filters,
    level: given.level ?? tuning.level ?? levelInEnvironment(filters[0] ?? ""),
    threads: tuning.threads,
    encrypt: tuning.encrypt ?? given.encrypt,
    blockSize: isBlocked ? blocks * BLOCK_SIZE : undefined,
    padLastBlock: (isBlocked && filters.length === 0) || undefined,
  };
}
