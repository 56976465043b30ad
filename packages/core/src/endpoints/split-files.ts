// A file that `split`, 7-Zip or the like has cut into numbered or lettered volumes.
import { ArchiveError } from "../base/errors.ts";
import type { Operation } from "../plugin/operation.ts";
import type { OpenInput } from "../plugin/platform.ts";
import type { Plugin } from "../plugin/plugin.ts";
import type { Registry } from "../plugin/registry.ts";
import { joinVolumes, type Seekable } from "../stream/random-access.ts";
import { Source } from "../stream/source.ts";

const VOLUME_NAME = /^(.+?)(\.(?:part[-_]?)?)(\d{2,}|[a-z]{2}|a[a-z]{2,3})$/s;
const FIRST_SUFFIX = /^(a+|0+|00+1)$/;
const HEAD_SIZE = 512;
// A server may have a file for every name.
const MOST_VOLUMES = 10_000;

/** The name of the whole, if this is named like the first of its volumes. */
export function withoutVolumeSuffix(name: string): string {
  const [, stem, , suffix = ""] = VOLUME_NAME.exec(name) ?? [];
  return FIRST_SUFFIX.test(suffix) ? stem : name;
}

/** The first volume brings the others. A later one is an error that names the first. Any other input stays as it is. */
export async function withItsVolumes(input: OpenInput, registry: Registry, operation: Operation): Promise<OpenInput> {
  const { name = "", openSibling } = input;
  const [, stem, separator, suffix] = VOLUME_NAME.exec(name) ?? [];
  if (!suffix || !openSibling) return input;
  const plugins = [...registry.filters, ...registry.formats];
  if (plugins.some(({ extensions }) => extensions?.includes(separator + suffix))) return input;
  const nameOf = (other: string): string => stem + separator + other;
  const source = new Source(input.data);
  const [kind, head] = [await kindOf(source, registry), await source.peek(HEAD_SIZE)];
  const data = "readInto" in input.data ? input.data : restOf(source);
  // Some servers pay no heed to the last part of a path.
  const isEcho = async (file: Seekable): Promise<boolean> =>
    input.isRemote === true && String(await new Source(file).peek(HEAD_SIZE)) === String(head);
  const findAny = async (
    suffixes: string[],
    mayEcho = true,
  ): Promise<{ suffix: string; file: Seekable } | undefined> => {
    for (const other of suffixes) {
      const file = await openSibling(nameOf(other));
      if (file && !(mayEcho && (await isEcho(file)))) return { suffix: other, file };
    }
  };

  // An archive that starts as it should is not worth a request for what is nearly never there.
  const first = kind && input.isRemote ? undefined : await findAny(firstsBefore(suffix));
  if (first) {
    const message = `"${name}" is a later volume of a split file, which starts with "${nameOf(first.suffix)}"`;
    if (!kind)
      throw new ArchiveError("unrecognised", message, { hint: "Open the first volume, which brings the others." });
    const doubt = `if it is a later volume, then the entries before it are left out: open "${nameOf(first.suffix)}"`;
    operation.warn("later-volume", `"${name}" was read as an archive of its own; ${doubt}`);
  }
  if (!FIRST_SUFFIX.test(suffix)) return { ...input, data };

  const rest: Seekable[] = [];
  for (let next = await findAny(successorsOf(suffix)); next; next = await findAny(successorsOf(next.suffix), false)) {
    if (rest.length === 0 && !suffix.endsWith("1") && (await standsAlone(next.file, kind, registry))) {
      operation.warn(
        "not-joined",
        `"${nameOf(next.suffix)}" starts like an archive of its own, so it was not read as a volume`,
      );
      break;
    }
    if (rest.push(next.file) > MOST_VOLUMES)
      throw new ArchiveError("limit", `"${name}" has over ${MOST_VOLUMES} volumes`);
  }
  if (rest.length === 0) return { ...input, data, name: stem };
  const whole = "readInto" in data ? data : await operation.spoolInput(data);
  return { ...input, data: joinVolumes([whole, ...rest]), name: stem };
}

/** A plugin that knows the first bytes, if any does. */
export async function kindOf(source: Source, registry: Registry): Promise<Plugin | undefined> {
  const head = await source.peek(HEAD_SIZE);
  return [...registry.filters, ...registry.formats].find((plugin) => plugin.bid?.(head));
}

/** Rotated backups are numbered too. A true volume starts like an archive only where a tar was cut at a header. */
async function standsAlone(file: Seekable, kind: Plugin | undefined, registry: Registry): Promise<boolean> {
  return kind !== undefined && file.size % HEAD_SIZE !== 0 && (await kindOf(new Source(file), registry)) === kind;
}

function firstsBefore(suffix: string): string[] {
  const firsts = /\d/.test(suffix)
    ? ["0", "1"].map((last) => last.padStart(suffix.length, "0"))
    : ["a".repeat(suffix.length)];
  return firsts.filter((first) => first < suffix && FIRST_SUFFIX.test(first));
}

/** Unless it is given a length, `split` goes from "yz" to "zaaa" and from "89" to "9000". 7-Zip goes on to "1000". */
function successorsOf(suffix: string): string[] {
  const [low, high] = /\d/.test(suffix) ? "09" : "az";
  const index = [...suffix].findLastIndex((digit) => digit !== high);
  if (index < 0) return low === "0" ? [`1${low.repeat(suffix.length)}`] : [];
  const raised = String.fromCharCode(suffix.charCodeAt(index) + 1);
  const next = (suffix.slice(0, index) + raised).padEnd(suffix.length, low);
  return next.startsWith(high.repeat(index + 1)) ? [next, next + low + low] : [next];
}

export async function* restOf(source: Source): AsyncGenerator<Uint8Array> {
  yield* source.lend();
}
