import fs from "node:fs";
import path from "node:path";
import type { Operation } from "@raft-archive/core/internal";
import { host } from "../system/host.ts";
import { onDisk, pathFrom, realPath } from "../system/paths.ts";
import { IgnoreRules } from "./ignore-rules.ts";

/** Finds the ignore files above an operand. It goes by where the operand really is, so its spelling does not matter. */
export class IgnoreFiles {
  readonly #noRules: IgnoreRules;
  readonly #operation: Operation;
  readonly #looksAbove: boolean;
  // A long list of operands would otherwise have the same places looked at for each.
  readonly #realPaths = new Map<string, string>();
  readonly #rules = new Map<string, IgnoreRules | undefined>();

  /** Unless it `looksAbove`, it reads nothing above `cwd` or above an operand outside that. */
  constructor(fileNames: readonly string[], operation: Operation, looksAbove: boolean) {
    this.#noRules = new IgnoreRules(fileNames, operation);
    this.#operation = operation;
    this.#looksAbove = looksAbove;
  }

  /** Whether the rules leave an operand out, which is worth a warning. */
  ignores(operand: string, cwd: string, isDirectory: boolean): boolean {
    const base = this.#real(pathFrom(".", cwd));
    const isIgnored = this.#placesOf(operand, cwd, isDirectory).some((place) => {
      if (isDirectory && this.#isTop(place, base)) return false;
      return this.#within(path.dirname(place), base)?.ignores(path.basename(place), isDirectory) ?? true;
    });
    if (isIgnored) this.#operation.warn("ignored", "an ignore file leaves it out", operand);
    return isIgnored;
  }

  /** The rules inside an operand that is a directory and is not ignored. */
  inside(operand: string, cwd: string): IgnoreRules | undefined {
    const base = this.#real(pathFrom(".", cwd));
    const [real, typed] = this.#placesOf(operand, cwd, true).map((place) => this.#within(place, base));
    return typed ? real?.before(typed) : real;
  }

  /** Where it is; and, if a link leads there from inside `cwd`, also where a walk through that link would meet it. */
  #placesOf(operand: string, cwd: string, isDirectory: boolean): string[] {
    const [start, location] = [pathFrom(".", cwd), pathFrom(cwd, operand)];
    const base = this.#real(start);
    const real = isDirectory
      ? this.#real(location)
      : path.join(this.#real(path.dirname(location)), path.basename(location));
    if (holds(base, real) || host.splitRoot(operand)[1].split("/").includes("..")) return [real];
    const from = [start, base].find((one) => holds(one, location));
    return from ? [real, path.join(base, path.relative(from, location))] : [real];
  }

  /** The rules for what a directory holds, or undefined if it is ignored itself. */
  #within(directory: string, base: string): IgnoreRules | undefined {
    const key = `${base}\0${directory}`;
    if (this.#rules.has(key)) return this.#rules.get(key);
    const name = path.basename(directory);
    const outer = this.#isTop(directory, base) ? this.#noRules : this.#within(path.dirname(directory), base);
    const rules = outer && !outer.ignores(name, true) ? outer.enter(name, directory) : undefined;
    this.#rules.set(key, rules);
    return rules;
  }

  /**
   * Whether nothing above this directory counts. All that is on the way down from `base` does. Beyond that it is the
   * repository, as for git, or without one the way from where the path parts from `base`.
   */
  #isTop(directory: string, base: string): boolean {
    if (directory !== base && holds(base, directory)) return false;
    if (!this.#looksAbove || isRepository(directory) || path.dirname(directory) === directory) return true;
    return holds(directory, base) && !isInRepository(directory);
  }

  #real(location: string): string {
    const real = this.#realPaths.get(location) ?? realOrAsTyped(location);
    this.#realPaths.set(location, real);
    return real;
  }
}

/** Some of Windows' virtual drives cannot tell a real path. */
function realOrAsTyped(location: string): string {
  try {
    return realPath(location);
  } catch {
    return path.resolve(location);
  }
}

function holds(directory: string, place: string): boolean {
  const way = path.relative(directory, place);
  return way.split(path.sep)[0] !== ".." && !path.isAbsolute(way);
}

const isRepository = (directory: string): boolean => fs.existsSync(onDisk(path.join(directory, ".git")));

function isInRepository(directory: string): boolean {
  const parent = path.dirname(directory);
  return isRepository(directory) || (parent !== directory && isInRepository(parent));
}
