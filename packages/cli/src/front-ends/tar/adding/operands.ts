// The paths that -c, -r, -u and -A are given, on the command line and in lists.
import { pathFrom } from "@raft-archive/disk/internal";
import { usageError } from "../../../command-line/arguments.ts";
import { exists, NameList } from "../../shared/name-lists.ts";
import { checkDirectory } from "../../shared/unpacking.ts";
import type { Job } from "../job.ts";

/** A path to walk, or an archive to copy, with the directory that -C had reached by then. */
export interface Operand {
  name: string;
  cwd: string;
  isArchive?: boolean;
  recurse: boolean;
}

/** Checks the command line at once. Lists are read as their names are needed. */
export function operandsOf(job: Job): AsyncIterable<Operand> {
  const { line } = job;
  const names = line.words.filter(({ flag }) => !flag || flag === "add-file" || flag === "files-from");
  if (names.length === 0) throw usageError("no files or directories were named");
  // bsdtar reads its list first, from the directory in force at the first operand. It takes only one.
  const order = line.words.map(({ flag }) => (flag === "files-from" ? "T" : flag === "directory" ? "C" : "")).join("");
  const listsStandInPlace = job.isGnu || /TC+T/.test(order);
  const steps: ({ directory: string } | { position: number })[] = [];
  const early = listsStandInPlace ? [] : [...line.positionsOf("files-from")];
  let cwd = ".";
  for (const [position, { flag, value }] of line.words.entries()) {
    if (flag === "directory") {
      cwd = pathFrom(cwd, value);
      checkDirectory(cwd);
      steps.push({ directory: value });
    } else if (flag === "files-from" && listsStandInPlace) steps.push({ position });
    else if (!flag || flag === "add-file") {
      if (value === "" || value === "@") throw usageError("an operand is empty");
      for (const list of early.splice(0)) steps.push({ position: list });
      steps.push({ position });
    }
  }
  return follow([...steps, ...early.map((position) => ({ position }))], job);
}

async function* follow(steps: ({ directory: string } | { position: number })[], job: Job): AsyncGenerator<Operand> {
  const { line, terminal } = job;
  let cwd = ".";
  const enter = (directory: string): void => {
    cwd = pathFrom(cwd, directory);
    checkDirectory(cwd);
  };
  const isThere = (name: string): boolean => exists(pathFrom(cwd, name));
  for (const step of steps) {
    if ("directory" in step) {
      enter(step.directory);
      continue;
    }
    const { flag, value } = line.words[step.position];
    const recurse = !line.isOn("no-recursion", step.position);
    if (flag !== "files-from") {
      // npm's scopes are directories whose names start with "@".
      const isMarked = !flag && value.startsWith("@") && !isThere(value);
      yield {
        name: isMarked ? value.slice(1) : value,
        cwd,
        isArchive: isMarked || job.mode === "concatenate",
        recurse,
      };
      continue;
    }
    const isExact = line.isOn("null", step.position);
    const takesFlags = !isExact && !line.has("verbatim-files-from");
    let wantsDirectory = false;
    for await (const name of new NameList(value, line, terminal, isExact).paths(isThere)) {
      const [, directory] = (takesFlags && /^(?:-C *|--directory[= ] *)(.*)$/.exec(name)) || [];
      if (wantsDirectory) enter(name);
      else if (directory && !isThere(name)) enter(directory);
      else if (directory !== "") yield { name, cwd, recurse };
      wantsDirectory = !wantsDirectory && directory === "";
    }
    if (wantsDirectory) throw usageError('the list of names ends in "-C", with no directory after it');
  }
}
