// Where a content ends: at its stated size if that can be trusted, and else before the next header.
import type { MaybePromise } from "@raft-archive/core";
import type { Steps } from "@raft-archive/core/contract";
import type { Header } from "../headers.ts";
import { isHeader, type Row, type Rows } from "./rows.ts";

const MOST_BLANK_LINES = 64;
const ROWS_PER_TURN = 4096;

export interface Ending {
  end: number;
  /** Where the next header, joined file or padding starts, or else the file's end. */
  next: number;
  /** False if the file ends without the two newlines. */
  isSeparated: boolean;
  /** True if the next header stands right below a "RAFT/1", as in a raft file that is itself a content. */
  isNested?: boolean;
}

const endsEntry = (row: Row, below: Row | undefined): boolean =>
  isHeader(row, below) || row.kind === "signature" || row.kind === "padding";

/** How many newlines follow the stated size, if they and what comes next show that it is right. */
export function* trustedGap(rows: Rows, { contentStart, size }: Header): Steps<number | undefined> {
  const end = contentStart + size;
  if (!(end <= rows.size)) return undefined;
  let row = yield* rows.at(end);
  let gap = 0;
  for (; row; gap++) {
    const below: Row | undefined = yield* rows.at(row.end);
    if (gap === 0 && isHeader(row, below)) return undefined;
    if (endsEntry(row, below)) break;
    if (gap > MOST_BLANK_LINES || !(row.kind === "empty" || (row.kind === "spaces" && gap > 0))) return undefined;
    row = below;
  }
  if (gap === 1 || gap === 2 || size + gap === 0) return gap;
  // Where the usual two newlines stand, the content reaches just up to them.
  return (yield* rows.before(row?.start ?? rows.size)).endsWith("\n\n") ? undefined : gap;
}

/** The content runs to the two newlines before the next header. */
export function* findEnding(rows: Rows, start: number, pace: () => MaybePromise<void>): Steps<Ending> {
  let twoUp: Row | undefined;
  let oneUp: Row | undefined;
  let row = yield* rows.at(start);
  for (let count = 1; ; count++) {
    const below: Row | undefined = row && (yield* rows.at(row.end));
    // The end of a line that came as several rows is no blank line.
    const isBelowBlank = oneUp?.kind === "empty" && (!twoUp || twoUp.textEnd < twoUp.end);
    if (isBelowBlank && (!row || endsEntry(row, below))) {
      const isNested = twoUp?.kind === "signature";
      return { end: twoUp?.textEnd ?? start, next: row?.start ?? rows.size, isSeparated: true, isNested };
    }
    if (!row) return { end: rows.size, next: rows.size, isSeparated: false };
    if (count % ROWS_PER_TURN === 0 || row.kind === "other") yield pace();
    twoUp = oneUp;
    oneUp = row;
    row = below;
  }
}

/** Where a header stands within a content with no blank line above it, if it says "?" or its size reaches the ending. */
export function* findBuriedHeader(
  rows: Rows,
  start: number,
  { end, next }: Ending,
  pace: () => MaybePromise<void>,
): Steps<number | undefined> {
  let row = yield* rows.at(start);
  for (let count = 1; row && row.end < end; count++) {
    const below: Row | undefined = yield* rows.at(row.end);
    // In a column of numbers, one is bound to fit.
    if (below && row.kind === "text" && isHeader(row, below)) {
      const reach = below.size === undefined ? end : below.end + below.size;
      if (reach >= end - 1 && reach <= next) return row.start;
    }
    if (count % ROWS_PER_TURN === 0 || row.kind === "other") yield pace();
    row = below;
  }
  return undefined;
}
