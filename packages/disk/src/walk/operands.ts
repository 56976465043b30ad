// The paths that a caller names, from which a walk starts.
import fs from "node:fs";
import { ArchiveError } from "@raft-archive/core";
import { ioError, type Operation, tidyPath } from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import { onDisk, pathFrom } from "../system/paths.ts";

/** An archive's names must lead downwards, so the root goes, and everything up to the last "..". */
export function shortenName(typed: string, operation: Pick<Operation, "warnOnce">): string {
  const [root, rest] = host.splitRoot(typed);
  const name = rest.replace(/^(.*\/)?\.\.(\/+|$)/s, "");
  if (root || name !== rest) operation.warnOnce("path-shortened", 'removed the leading "/" or "../" from names');
  return name;
}

/** What `name` has lost of the operand that it was made from, if that is more than a plain "/". */
export function leadOf(typed: string, name: string): string {
  const whole = tidyPath(host.splitRoot(typed).join(""));
  return tidyPath(whole.slice(0, whole.length - tidyPath(name).length));
}

export function expandOperands(operands: readonly string[], cwd: string): string[] {
  return operands.flatMap((operand) => host.expand(operand, (path) => pathFrom(cwd, path)));
}

/** A mistyped path should cost no time and replace no archive. */
export function checkExistence(operands: readonly string[], cwd = "."): void {
  if (operands.some((operand) => typeof operand !== "string")) {
    throw new ArchiveError("usage", "the paths to pack must be a string or an array of strings");
  }
  for (const operand of expandOperands(operands, cwd)) {
    try {
      fs.lstatSync(onDisk(operand && pathFrom(cwd, operand)), { bigint: true });
    } catch (error) {
      throw ioError(`read "${operand}"`, error);
    }
  }
}
