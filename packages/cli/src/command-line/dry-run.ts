// A dry run is the real call, with plugins that tell of each entry and an output that keeps nothing.
import type { Entry, Format, Registry } from "@raft-archive/all";
import type { MaybePromise } from "@raft-archive/core";
import type { Platform } from "@raft-archive/core/internal";
import { imaginedOutput } from "@raft-archive/disk/internal";
import { counted, jsonLine, readableSize } from "../terminal/display.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { paintName } from "../terminal/tree.ts";
import type { Arguments } from "./arguments.ts";

export type Action = "add" | "create" | "replace" | "keep" | "remove";

/** Prints what a command would do, a line for each entry. */
export class Plan {
  readonly #terminal: Terminal;
  readonly #isJson: boolean;
  #entries = 0;
  #bytes = 0;

  constructor(args: Arguments, terminal: Terminal) {
    this.#terminal = terminal;
    this.#isJson = args.has("json");
  }

  tell(action: Action, entry: Entry, path: string = entry.path): MaybePromise<void> {
    const { type, size } = entry;
    this.#entries++;
    this.#bytes += size ?? 0;
    if (this.#isJson) return this.#terminal.print(jsonLine({ action, path, type, size }));
    return this.#terminal.print(`${action.padEnd(7)} ${paintName(path, entry, this.#terminal.paint)}`);
  }

  summarise(): void {
    const amount = `${counted(this.#entries, "entry", "entries")}, ${readableSize(this.#bytes)}`;
    this.#terminal.summarise(`Dry run of ${amount}; nothing was written`);
  }

  /** Its formats get every entry without the content, so they refuse and report what they really would. */
  writingWith(registry: Registry): Registry {
    return { ...withoutOutputs(registry), formats: registry.formats.map((format) => this.#telling(format)) };
  }

  #telling(format: Format): Format {
    const { loadWriter } = format;
    if (!loadWriter) return format;
    const loadTelling: Format["loadWriter"] = async () => async (sink, context) => {
      const writer = await (await loadWriter())(sink, context);
      const add = async (entry: Entry): Promise<void> => {
        await writer.add(entry.type === "file" ? { ...entry, size: 0, sparse: undefined } : entry, []);
        await this.tell("add", entry);
      };
      return { ...writer, takesUnknownSize: true, takesPacked: undefined, add };
    };
    return { ...format, loadWriter: loadTelling };
  }
}

/** Its outputs fail to open where the real ones would, and keep nothing. */
export function withoutOutputs(registry: Registry): Registry {
  const openOutput: Platform["openOutput"] = async (location, { overwrite }) => imaginedOutput(location, overwrite);
  return { ...registry, platform: { ...(registry.platform as Platform), openOutput } };
}
