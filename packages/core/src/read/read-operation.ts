import type { Chunks } from "../base/bytes.ts";
import { watch } from "../base/driver.ts";
import { ArchiveError } from "../base/errors.ts";
import type { ReadOptions } from "../base/options.ts";
import { Operation } from "../plugin/operation.ts";
import type { Registry } from "../plugin/registry.ts";
import type { Source } from "../stream/source.ts";
import { Expansion } from "./expansion.ts";

/** The operation of a reader, which also watches how far its input expands, and knows whether it is still open. */
export class ReadOperation extends Operation {
  readonly expansion: Expansion;
  state: "open" | "ended" | "closed" | "failed" = "open";
  failure: unknown;

  constructor(options: ReadOptions, { platform }: Registry) {
    super(options, platform?.createScratchFile);
    this.expansion = new Expansion(this, options.limits?.expansionFloor);
  }

  override spoolInput(chunks: Chunks): Promise<Source> {
    let total = 0;
    const check = (chunk: Uint8Array): void => {
      total += chunk.length;
      this.expansion.checkSpooled(total, this.spoolsInMemory);
    };
    return super.spoolInput(watch(chunks, { see: check }));
  }

  checkOpen(): void {
    if (this.state === "failed") throw this.failure;
    this.throwIfAborted();
    if (this.state === "closed") throw new ArchiveError("state", "the archive is closed");
    if (this.state === "ended") throw new ArchiveError("state", "the archive was read to its end and is closed");
  }
}
