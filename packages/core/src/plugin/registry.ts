import { ArchiveError } from "../base/errors.ts";
import type { Platform } from "./platform.ts";
import type { Filter, Format, Plugin } from "./plugin.ts";

/** The plugins that a reader or writer may use. */
export interface Registry {
  readonly formats: readonly Format[];
  readonly filters: readonly Filter[];
  readonly platform?: Platform;
}

export interface WithRegistry {
  registry: Registry;
}

export function findPlugin<P extends Plugin>(plugins: readonly P[], kind: string, name: string): P {
  const plugin = plugins.find((candidate) => candidate.name === name);
  if (plugin) return plugin;
  const hint = `The ${kind}s are: ${plugins.map((candidate) => candidate.name).join(", ")}.`;
  throw new ArchiveError("usage", `unknown ${kind} "${name}"`, { hint });
}

export function platformOf(registry: Registry): Platform {
  if (registry.platform) return registry.platform;
  throw new ArchiveError("usage", "paths, URLs, descriptors and Node outputs need a registry with a platform", {
    hint: "Give the registry nodePlatform or webPlatform, or pass bytes, a Blob or a web stream.",
  });
}

/** The format and filters that a file name's extensions ask for. */
export function pluginsOfName(registry: Registry, name: string): { format?: Format; filters: Filter[] } {
  const filters: Filter[] = [];
  let rest = name.toLowerCase();
  for (let peeled = peelFilter(registry, rest); peeled; peeled = peelFilter(registry, rest)) {
    filters.unshift(peeled.filter);
    rest = peeled.rest;
  }
  const format = registry.formats.find(({ extensions }) => extensions.some((ending) => rest.endsWith(ending)));
  return { format: format ?? registry.formats.find(({ bare }) => bare && filters.length > 0), filters };
}

/** "tar.gz" gives ".tar.gz". Undefined for a format's own name, and for anything but known extensions. */
export function endingOf(registry: Registry, text: string | undefined): string | undefined {
  if (!text || registry.formats.some(({ name }) => name === text)) return undefined;
  const ending = text.replace(/^\.?/, ".");
  const { format, filters } = pluginsOfName(registry, ending);
  const rest = filters.reduceRight((name, filter) => withoutExtension(filter, name), ending.toLowerCase());
  return format && (rest === "" || format.extensions.includes(rest)) ? ending : undefined;
}

function peelFilter(registry: Registry, name: string): { filter: Filter; rest: string } | undefined {
  for (const filter of registry.filters) {
    const rest = withoutExtension(filter, name);
    if (rest !== name) return { filter, rest };
  }
  return undefined;
}

/** The name that a file has once `filter` is removed: "a.txt.gz" gives "a.txt", and "a.tgz" gives "a.tar". */
export function withoutExtension(filter: Filter, name: string): string {
  const endings = [...filter.extensions, ...Object.keys(filter.shorthands ?? {})];
  const ending = endings.find((candidate) => name.toLowerCase().endsWith(candidate.toLowerCase()));
  return ending ? name.slice(0, -ending.length) + (filter.shorthands?.[ending] ?? "") : name;
}
