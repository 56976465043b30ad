import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import type { Format } from "../plugin/plugin.ts";
import type { Registry } from "../plugin/registry.ts";

/**
 * The test that `formats` puts to the format that is found. All still bid, so that the error can say what the input is.
 * A name that nothing could be found as is refused at once.
 */
export function formatCheck(registry: Registry, { formats, readAs }: ReadOptions): (format: Format) => void {
  if (formats === undefined) return () => {};
  const allowed = [formats].flat();
  const known = registry.formats
    .filter((one) => one.bid || one.bidFurther || one.name === readAs)
    .map(({ name }) => name);
  const unknown = allowed.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const hint = `It takes ${known.join(", ")}. Each includes its dialects and its compressed forms.`;
    throw new ArchiveError("usage", `--formats (formats) does not take "${unknown}"`, { hint });
  }
  return ({ name }) => {
    if (allowed.includes(name)) return;
    throw new ArchiveError(
      "unsupported",
      `the format is ${name}, and only these are allowed: ${allowed.join(", ") || "none"}`,
      {
        hint: "If you trust the input, add it to --formats (formats).",
      },
    );
  };
}
