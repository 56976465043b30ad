import { ArchiveError, type CommonOptions, type Registry, type Warning } from "@raft-archive/core";
import type { WithRegistry } from "@raft-archive/core/internal";
import { registry } from "#platform/registry";
import { type Kind, type Kinds, OBJECT, TEXTS } from "./kinds.ts";
import { nearest } from "./spelling.ts";

/** Every call takes a `registry`, to use other plugins than the built-in ones. */
export type Options<T> = T & { registry?: Registry };

/** What other libraries call our options. */
const OTHER_NAMES: Readonly<Record<string, readonly string[]>> = {
  map: ["transform", "rename", "onentry", "onReadEntry", "onWriteEntry"],
  exclude: ["ignore", "ignores", "excludes", "skip", "remove"],
  include: ["files", "entries", "only", "glob", "pattern", "patterns"],
  stripComponents: ["strip"],
  ignoreFiles: ["gitignore"],
  format: ["type", "gzip", "compress"],
  readAs: ["type", "format"],
  level: ["compression", "compressionLevel", "zlib", "store"],
  encrypt: ["encryption"],
  password: ["passphrase"],
  overwrite: ["force"],
  keepExisting: ["keep"],
  reproducible: ["portable", "deterministic", "noMtime", "mtime"],
  followLinks: ["follow", "followSymlinks", "dereference"],
  cwd: ["C", "dir", "root", "base"],
  onWarning: ["onwarn"],
  limits: ["maxSize", "maxFiles", "totalSize", "entrySize"],
};

/**
 * The options as a call takes them: checked, and with a registry. A bad one comes back as a signal that has already
 * aborted, so the call rejects with it and lets go of its input and output, as it does on any other failure.
 */
export function checked<T extends CommonOptions>(
  call: string,
  kinds: Kinds<T>,
  given: Options<T> | undefined,
): T & WithRegistry {
  const { options, error } = sift(call, { ...kinds, registry: OBJECT }, given);
  return { registry, ...options, ...(error && { signal: AbortSignal.abort(error) }) } as T & WithRegistry;
}

/** Keeps what is set and sound, and warns of each option that the call does not take. */
export function sift<T>(
  call: string,
  kinds: Readonly<Record<string, Kind>>,
  given: T | undefined,
  onWarning: unknown = (given as CommonOptions | undefined)?.onWarning,
): { options: Partial<T>; error?: ArchiveError } {
  if (typeof (given ?? {}) !== "object" || Array.isArray(given)) {
    return { options: {}, error: new ArchiveError("usage", `the options of ${call}() must be an object`) };
  }
  const options: Record<string, unknown> = {};
  let error: ArchiveError | undefined;
  for (const [name, value] of Object.entries(given ?? {})) {
    if (value === undefined || value === null) continue;
    const [words, test] = Object.hasOwn(kinds, name) && !meansFilters(name, value, kinds) ? kinds[name] : [];
    if (!test) (typeof onWarning === "function" ? onWarning : show)(unknownOption(call, name, kinds));
    // Only a caller's own plugin may know an unknown one. Our own parts would take it for one of their inner settings.
    if (test ? test(value) : (given as Options<T>).registry) options[name] = value;
    else if (test) error ??= new ArchiveError("usage", `the option "${name}" of ${call}() must be ${words}`);
  }
  return { options: options as Partial<T>, error };
}

/** `filter` takes a function. With a name, it is `filters` with a letter missing. */
function meansFilters(name: string, value: unknown, kinds: object): boolean {
  return name === "filter" && "filters" in kinds && TEXTS[1](value);
}

function unknownOption(call: string, name: string, kinds: object): Warning {
  const known = Object.keys(kinds).filter((one) => one !== name);
  const meant = known.find((one) => OTHER_NAMES[one]?.includes(name)) ?? nearest(name, known);
  const advice = meant ? `Did you mean "${meant}"?` : `It takes ${known.join(", ")}.`;
  return {
    code: "unknown-option",
    message: `${call}() has no option "${name}"${name in kinds ? " of that kind" : ""}, so it has no effect. ${advice}`,
  };
}

/** An option that was to keep a secret out of an archive must not fail in silence. */
function show({ message }: Warning): void {
  console.warn(`raft-archive: ${message}`);
}
