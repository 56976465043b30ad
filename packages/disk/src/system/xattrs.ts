import type * as binding from "@napi-rs/xattr";
import { ArchiveError } from "@raft-archive/core";
import { hasRawBytes } from "@raft-archive/core/internal";

// Not a literal in the import, so that bundlers leave it alone: it is native code, and often not installed.
const PACKAGE = ["@napi-rs", "xattr"].join("/");

/** Extended attributes, for which Node has no calls. A symbolic link is never followed. */
export class Xattrs {
  readonly #binding: typeof binding;

  constructor(loaded: typeof binding) {
    this.#binding = loaded;
  }

  /** In the order of their names. Undefined if there are none, as on a disk that cannot have any. */
  read(location: string): Map<string, Uint8Array> | undefined {
    let names: string[];
    try {
      names = this.#binding.listAttributesSync(asText(location));
    } catch (error) {
      if (/not supported|not implemented/i.test((error as Error).message)) return undefined;
      throw error;
    }
    const read = (name: string): Uint8Array => {
      const value = this.#binding.getAttributeSync(location, name);
      if (!value) throw new Error(`"${name}" cannot be read`);
      return new Uint8Array(value);
    };
    return names.length > 0 ? new Map(names.sort().map((name) => [name, read(name)])) : undefined;
  }

  /** Sets all that it can, and then throws the first failure. */
  write(location: string, xattrs: ReadonlyMap<string, Uint8Array>): void {
    let failure: unknown;
    for (const [name, value] of xattrs) {
      try {
        this.#binding.setAttributeSync(asText(location), asText(name), value);
      } catch (error) {
        failure ??= new Error(`"${name}": ${(error as Error).message}`, { cause: error });
      }
    }
    if (failure) throw failure;
  }

  remove(location: string, name: string): void {
    this.#binding.removeAttributeSync(asText(location), name);
  }
}

/** The binding would change other bytes, and so name something else. */
function asText(name: string): string {
  if (hasRawBytes(name)) throw new Error("a name is not UTF-8");
  return name;
}

export async function loadXattrs(): Promise<Xattrs> {
  try {
    return new Xattrs(await import(/* webpackIgnore: true */ /* @vite-ignore */ PACKAGE));
  } catch (cause) {
    throw new ArchiveError("unsupported", `extended attributes need the package ${PACKAGE}, which cannot be loaded`, {
      cause,
      hint: `Install it beside raft-archive: npm install ${PACKAGE} (with -g if raft is global). It has no build for Windows.`,
    });
  }
}
