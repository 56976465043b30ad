import { MAX_MATCH } from "../model.ts";

/** How many bytes one plan may weigh up. */
export const HORIZON = 2048;
/** How much input a parser may read past the packet that it is asked for. */
export const LOOKAHEAD: number = HORIZON + 2 * MAX_MATCH;

/** Cuts the input into packets. */
export interface Parser {
  /** The packet that `choose` chose. Its distance may be `LITERAL`. */
  readonly length: number;
  readonly distance: number;
  /** Chooses the packet at `position`, which is where the last one ended. */
  choose(position: number): void;
}
