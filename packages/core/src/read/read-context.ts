import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import { decodeText } from "../base/text.ts";
import type { OpenInput } from "../plugin/platform.ts";
import type { ReadContext } from "../plugin/plugin.ts";
import type { Registry } from "../plugin/registry.ts";
import { Source } from "../stream/source.ts";
import { removeFilters } from "./detect.ts";
import type { ReadOperation } from "./read-operation.ts";

export async function createReadContext(
  input: OpenInput,
  registry: Registry,
  options: ReadOptions,
  operation: ReadOperation,
  outerFilters: () => number,
): Promise<ReadContext> {
  const loadEncoding: ReadContext["loadEncoding"] = async (name) => {
    if (/^utf-?8$/i.test(name)) return decodeText;
    return (registry.platform?.loadEncoding ?? standardEncoding)(name);
  };
  const decode = await loadEncoding(options.encoding ?? "utf-8");
  if (!decode) {
    const hint = "Use a name such as cp866, shift_jis or gbk.";
    throw new ArchiveError("usage", `unknown encoding "${options.encoding}"`, { hint });
  }
  const context: ReadContext = {
    ...operation.contextFor(input.name),
    options,
    filters: [],
    passwords: new Set(),
    defer: (cleanup) => void operation.defer(cleanup),
    loadEncoding,
    decodeName(bytes) {
      const name = decode(bytes);
      // A name that is not in the given encoding keeps its bytes.
      return decode !== decodeText && name.includes("\ufffd") ? decodeText(bytes) : name;
    },
    async seekable(source) {
      if (!source.seekable) return operation.spoolInput(source.lend());
      input.expectSeeks?.();
      return source;
    },
    async openVolume(name) {
      const volume = /[/\\]/.test(name) ? undefined : await input.openSibling?.(name);
      if (!volume) return undefined;
      operation.progress.inputSize = (operation.progress.inputSize ?? 0) + volume.size;
      return new Source(volume);
    },
    async unfilter(source, isPart) {
      return (await removeFilters(source, registry, context, operation, { depth: outerFilters(), isPart })).source;
    },
  };
  return context;
}

function standardEncoding(name: string): ((bytes: Uint8Array) => string) | undefined {
  try {
    const decoder = new TextDecoder(name.replace(/^cp932$/i, "shift_jis"));
    return (bytes) => decoder.decode(bytes);
  } catch {
    return undefined;
  }
}
