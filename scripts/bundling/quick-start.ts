// Most of the command's start-up goes on finding files and parsing them. This keeps both to what a job uses.
import path from "node:path";
import type { Rolldown } from "tsdown";

const EVERY_COMMAND = /cli.src.(index|command-line.options)\.ts$/;

/** What every command imports and only some use. The rest of what they all import is the chunk "start". */
const PARTS = Object.entries({
  writing: /core.src.(write.(?!loss)|transfer.(additions|convert|entries)|endpoints.output)/,
  extracting: /disk.src.(extract.|calls.extract)/,
  walking: /disk.src.(walk.|calls.(create|open-tree))/,
  lookup: /core.src.(file-system.|read.(lookup|listing))/,
  others:
    /disk.src.calls.(append|diff|repair|update)|core.src.(seek.|transfer.(archive-size|create-archive|editing|in-memory|save-index|stream-archive))/,
});

/** Small modules that nearly every codec uses. */
const MACHINERY = /packages.(threads.src.(?!serve)|kernels.src|codecs.src.(threads|checksums.crc32))/;

export const chunksByJob: Rolldown.CodeSplittingOptions = {
  includeDependenciesRecursively: false,
  groups: [
    { name: "machinery", test: (id) => MACHINERY.test(id) && !id.startsWith("\0") },
    {
      name(id, graph) {
        const importers = new Set([id]);
        for (const one of importers) for (const next of graph.getModuleInfo(one)?.importers ?? []) importers.add(next);
        if (![...importers].some((one) => EVERY_COMMAND.test(one))) return null;
        return PARTS.find(([, pattern]) => pattern.test(id))?.[0] ?? "start";
      },
    },
  ],
};

const CHUNK_IMPORT = /^const (require_[\w$]+) = (require\("\.[^"]+"\));$/gm;
const EXPORT_BY_GETTER =
  /^Object\.defineProperty\(exports, "([\w$]+)", \{\s+enumerable: true,\s+get: function\(\) \{\s+return ([\w$]+);\s+\}\s+\}\);$/gm;

/**
 * A chunk is loaded when one of its names is first used. No module minds, as none has side effects. A name that never
 * changes is then kept in a variable, since V8 is slow to look it up among so many exports.
 */
function withLazyImports(code: string, isConstant: (call: string, name: string) => boolean): string {
  const imports = new Map([...code.matchAll(CHUNK_IMPORT)].map(([, chunk, call]) => [chunk, call]));
  const variables = new Map([...imports.keys()].map((chunk) => [chunk, new Set([chunk])]));
  return code
    .replace(/(?<![\w$])(require_[\w$]+)\.([\w$]+)/g, (use, chunk, name) => {
      const call = imports.get(chunk);
      if (!call) return use;
      if (!isConstant(call, name)) return `(${chunk} ??= ${call}).${name}`;
      variables.get(chunk)?.add(`${chunk}$${name}`);
      return `(${chunk}$${name} ??= (${chunk} ??= ${call}).${name})`;
    })
    .replace(CHUNK_IMPORT, (_, chunk) => `var ${[...(variables.get(chunk) ?? [])].join(", ")};`);
}

/** Only a variable that changes needs a getter. */
function withPlainExports(code: string): string {
  const constants = new Set(
    [...code.matchAll(/^(?:const|(?:async )?function\*?|var(?= \S+ = class)) ([\w$]+)/gm)].map(([, name]) => name),
  );
  return code.replace(EXPORT_BY_GETTER, (getter, name, local) =>
    constants.has(local) ? `exports.${name} = ${local};` : getter,
  );
}

/** One other character makes Node decode the whole file the slow way. */
const inAscii = (code: string): string =>
  code.replace(/[^\0-\x7f]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The entries for a build that uses `quickStart`. */
export const reexporting = (entries: Record<string, string>): Record<string, string> =>
  Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, `reexport:${file}`]));

export const quickStart = (): Rolldown.Plugin => ({
  name: "quick-start",
  // An entry whose own module lay in "start" would be merged with it, and export all that is inside.
  resolveId: { filter: { id: /^reexport:/ }, handler: (id) => `\0${id}` },
  load: {
    filter: { id: /^\0reexport:/ },
    handler: (id) => `export * from ${JSON.stringify(path.resolve(id.slice(id.indexOf(":") + 1)))};`,
  },
  generateBundle(_, files) {
    const chunks = Object.values(files).filter((file) => file.type === "chunk");
    const codes = new Map(chunks.map(({ fileName, code }) => [path.basename(fileName), withPlainExports(code)]));
    const isConstant = (call: string, name: string): boolean =>
      codes.get(path.basename(call.split('"')[1]))?.includes(`\nexports.${name} = `) === true;
    for (const chunk of chunks) chunk.code = inAscii(withLazyImports(withPlainExports(chunk.code), isConstant));
  },
});
