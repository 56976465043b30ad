import fs from "node:fs";
import { ArchiveError } from "@raft-archive/core";
import { hasRawBytes, ioError, type Operation } from "@raft-archive/core/internal";
import ignore, { type Ignore } from "ignore";
import { onDisk, statusOf } from "../system/paths.ts";
import { decodeAsSaved } from "../system/saved-text.ts";

/** The rules of one directory's files, and the way from there to the directory that is being listed. */
interface Level {
  rules: Ignore;
  way: string;
}

// The same tree is to give the same archive on every disk, so case always counts.
const noRules = (): Ignore => ignore({ ignoreCase: false, allowRelativePaths: true });

/** What files such as `.gitignore` say of the names in one directory. As in git, the nearest that says anything decides. */
export class IgnoreRules {
  readonly #fileNames: readonly string[];
  readonly #operation: Operation;
  readonly #levels: readonly Level[];

  constructor(fileNames: readonly string[], operation: Operation, levels: readonly Level[] = []) {
    this.#fileNames = fileNames;
    this.#operation = operation;
    this.#levels = levels;
  }

  ignores(name: string, isDirectory: boolean): boolean {
    const last = name.normalize() + (isDirectory ? "/" : "");
    for (const { rules, way } of this.#levels) {
      const { ignored, unignored } = rules.test(way + last);
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  /** These rules, and `outer` where they say nothing. */
  before(outer: IgnoreRules): IgnoreRules {
    return new IgnoreRules(this.#fileNames, this.#operation, [...this.#levels, ...outer.#levels]);
  }

  /** The rules inside the directory `name`, which is at `location` and is not ignored. */
  enter(name: string, location: string): IgnoreRules {
    const levels = this.#levels.map((level) => {
      const way = `${level.way}${name.normalize()}/`;
      if (!level.rules.test(way).ignored) return { rules: level.rules, way };
      // A nearer file has taken the directory back, so these rules must no longer hold it against what is inside.
      return { rules: noRules().add([level.rules, `!/${way.replace(/[\\*?[\]]/g, "\\$&")}`]), way };
    });
    const lines = this.#fileNames.flatMap((fileName) => this.#read(`${location}/${fileName}`));
    if (lines.length > 0) levels.unshift({ rules: noRules().add(lines), way: "" });
    return new IgnoreRules(this.#fileNames, this.#operation, levels);
  }

  /** A file that cannot be understood is an error, since carrying on would pack what it was meant to keep out. */
  #read(location: string): string[] {
    let text: string;
    try {
      if (!fs.existsSync(onDisk(location)) || !statusOf(location).isFile()) return [];
      text = decodeAsSaved(fs.readFileSync(onDisk(location)));
    } catch (error) {
      throw ioError(`read "${location}"`, error);
    }
    if (text.includes("\0")) {
      throw new ArchiveError("io", `"${location}" holds NUL bytes`, { hint: "Save it as UTF-8." });
    }
    // "Icon\r\r\n" and "Icon[\r]" are how people name the file of a folder's icon on macOS.
    const lines = text.normalize().split(text.includes("\n") ? /\r?\n/ : "\r");
    if (lines.some((line) => hasRawBytes(line) && !line.startsWith("#"))) {
      this.#operation.warn("ignore-file-encoding", "a rule is not UTF-8, and matches only those very bytes", location);
    }
    return lines;
  }
}
