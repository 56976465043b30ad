// "outer.zip!/inner.tgz" as an input. Only the command reads a name so: to a program, a path stays a path.
import fs from "node:fs";
import { ArchiveError, type Entry, type ReadOptions, type Registry } from "@raft-archive/all";
import type { Source } from "@raft-archive/core";
import {
  type Consume,
  type Cursor,
  type OpenInput,
  openCursor,
  type Platform,
  systemCause,
  tidyPath,
  transfer,
} from "@raft-archive/core/internal";
import { onDisk, pathOf } from "@raft-archive/disk/internal";
import { withoutSecrets } from "@raft-archive/http/internal";

const INSIDE = "!/";
const IN_QUERY = /[?#].*!\//s;

export type ReadOperation = Cursor["operation"];
/** An input, and the path that remains to be followed inside it. */
type Place = [OpenInput, rest: string | undefined];
type Open = (location: string) => Promise<OpenInput>;

/** Each way to read `text` as a name and a path inside it, the longest name first. */
function splitsOf(text: string): [name: string, rest: string | undefined][] {
  const parts = text.split(INSIDE);
  const split = (count: number): [string, string | undefined] => [
    parts.slice(0, count).join(INSIDE),
    count < parts.length ? parts.slice(count).join(INSIDE) : undefined,
  ];
  return parts.map((_, index) => split(parts.length - index));
}

function isThere(file: string): boolean {
  try {
    fs.lstatSync(onDisk(file), { bigint: true });
    return true;
  } catch {
    return false;
  }
}

/** What really has the longest of the names. */
async function openOutermost(location: string, open: Open): Promise<Place> {
  const splits = splitsOf(location);
  for (const [name, rest] of splits.slice(0, -1)) {
    const file = pathOf(name);
    // A server that ignores the end of a query would answer with the outer archive, as if it were the inner.
    if (file === undefined && IN_QUERY.test(name)) continue;
    try {
      if (file === undefined || isThere(file)) return [await open(name), rest];
    } catch (error) {
      // Only its server can say whether an address exists.
      if (file !== undefined || !(error instanceof ArchiveError && error.code === "io")) throw error;
    }
  }
  const [name, rest] = splits[splits.length - 1];
  return [await open(name), rest];
}

/** Opens `location` for `operation`, whose limits then count the archives around it too. */
export async function openNested(
  location: string,
  operation: ReadOperation,
  options: ReadOptions,
  registry: Registry,
): Promise<OpenInput> {
  const platform = registry.platform as Platform;
  const open: Open = (name) => platform.openInput(name === "-" ? 0 : name, operation, options);
  let [input, rest] = await openOutermost(location, open);
  let around: Cursor | undefined;
  const enclose = ({ expansion }: ReadOperation): void =>
    around && expansion.countFrom(around.operation.expansion, around.filters.length);

  while (rest !== undefined) {
    const opened = input;
    const name = withoutSecrets(location.slice(0, -rest.length - INSIDE.length));
    const openInput: Platform["openInput"] = async (_, outer) => {
      enclose(outer as ReadOperation);
      return opened;
    };
    // The format that the user names is that of the innermost archive.
    const forOuter = { ...options, readAs: undefined, indexFile: undefined, readsAll: false, onProgress: undefined };
    around = await openCursor(name, { ...forOuter, registry: { ...registry, platform: { ...platform, openInput } } });
    [input, rest] = await takeOut(around, name, rest, operation);
  }
  enclose(operation);
  return input;
}

/**
 * The file that `path` begins with, as extraction would leave it, and the rest of the path. As a copy it is verified
 * before it is used, and can be read in any order.
 */
async function takeOut(archive: Cursor, name: string, path: string, keeper: ReadOperation): Promise<Place> {
  const keyOf = (one: string): string => tidyPath(one).normalize();
  const splits = splitsOf(path);
  const wanted = new Set(splits.map(([one]) => keyOf(one)));
  const found = new Map<string, { entry: Entry; data?: Source; release(): void }>();
  const keep: Consume = async (entry, member) => {
    // Names that differ only in how their accents are encoded are two files, and the exact one wins.
    const isExact = splits.some(([one]) => tidyPath(one) === tidyPath(entry.path));
    const earlier = found.get(keyOf(entry.path));
    if (earlier && !isExact && tidyPath(earlier.entry.path) !== tidyPath(entry.path)) return;
    earlier?.release();
    const spool = keeper.createSpool();
    const data = entry.type === "file" ? await spool.toSource(member.open(true)) : undefined;
    found.set(keyOf(entry.path), { entry, data, release: () => spool.release() });
  };
  await transfer(archive, keep, { map: (entry) => wanted.has(keyOf(entry.path)), links: "copied" });

  const [first, rest] = splits.find(([one]) => found.has(keyOf(one))) ?? [path];
  const { entry, data } = found.get(keyOf(first)) ?? {};
  if (entry && data) return [{ data, name: entry.path.replace(/^.*\//s, ""), mtime: entry.mtime }, rest];
  const hint = `After "${INSIDE}" comes the path of an archive, as "raft list" shows it.`;
  if (entry) throw new ArchiveError("io", `"${first}" in "${name}" is a ${entry.type}, not a file`, { hint });
  throw new ArchiveError("io", `not found: "${name}" holds no "${path}"`, { hint, cause: systemCause("ENOENT") });
}
