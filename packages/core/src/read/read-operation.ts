import type { ReadOptions } from "../base/options.ts";
import { Operation } from "../plugin/operation.ts";
import type { Registry } from "../plugin/registry.ts";
import { Expansion } from "./expansion.ts";

/** The operation of a reader, which also watches how far its input expands. */
export class ReadOperation extends Operation {
  readonly expansion: Expansion;

  constructor(options: ReadOptions, { platform }: Registry) {
    super(options, platform?.createScratchFile);
    this.expansion = new Expansion(this, options.limits?.expansionFloor);
  }
}
