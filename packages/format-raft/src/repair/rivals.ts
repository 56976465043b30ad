// An edited content may hold lines that look like a header. Then the entries that seem to follow it are part of it, and
// that rival reading shows itself by needing a far smaller edit.
import { decodeText } from "@raft-archive/core";
import type { Header } from "../headers.ts";

// How many times smaller the rival's edit must be, for each kind of header that it takes for text.
const ANY_HEADER = 2;
const FITTING_HEADER = 4;
const FITTING_HEADER_OF_A_PATH = 16;
// This keeps time linear where every size is absurdly large.
const MOST_SUSPECTS = 32;

/** Two readings of one content. */
export interface Rivalry {
  header: Header;
  /** Where the content ends if the lines at `doubted` are a header. */
  end: number;
  doubted: number;
  /** Where it ends if they are text. */
  rivalEnd: number;
}

interface Suspect extends Omit<Rivalry, "rivalEnd"> {
  rivalEnd?: number;
  statedEnd: number;
  /** By how many bytes the sizes are off, from this entry on. */
  edited: number;
  handicap: number;
  isNested: boolean;
}

/** Follows each recounted entry until the file has passed the place that its old size pointed to. */
export class Rivals {
  #suspects: Suspect[] = [];

  suspect(header: Header, end: number, doubted: number, isNested = false): void {
    const statedEnd = statedEndOf(header, end);
    const suspect = { header, end, doubted, statedEnd, edited: Math.abs(statedEnd - end), handicap: 1, isNested };
    if (this.#suspects.some(hasRival)) return;
    if (this.#suspects.push(suspect) > MOST_SUSPECTS) this.#suspects.shift();
  }

  /** Takes the next entry, and returns a rivalry once its best reading is known. */
  see(header: Header, end: number): Rivalry | undefined {
    if (this.#suspects.length === 0) return undefined;
    const edited = Math.abs(statedEndOf(header, end) - end);
    const isPath = /^[^ ]*[./]\w+$/.test(decodeText(header.name.subarray(-256)));
    for (const suspect of this.#suspects) {
      suspect.edited += edited;
      if (edited === 0) suspect.handicap *= isPath ? FITTING_HEADER_OF_A_PATH : FITTING_HEADER;
      const miss = Math.abs(suspect.statedEnd - end);
      const fits = suspect.isNested || miss * Math.max(suspect.handicap, ANY_HEADER) <= suspect.edited;
      if (fits && miss < Math.abs(suspect.statedEnd - (suspect.rivalEnd ?? Infinity))) suspect.rivalEnd = end;
    }
    const first = this.#suspects.find(hasRival);
    if (first && first.statedEnd <= end) return first;
    this.#suspects = this.#suspects.filter(({ statedEnd, rivalEnd }) => statedEnd > end || rivalEnd !== undefined);
    return undefined;
  }

  finish(): Rivalry | undefined {
    return this.#suspects.find(hasRival);
  }
}

const hasRival = (suspect: Suspect): suspect is Suspect & Rivalry => suspect.rivalEnd !== undefined;

/** A size of "?" fits any content. */
function statedEndOf({ contentStart, size }: Header, end: number): number {
  return Number.isNaN(size) ? end : contentStart + size;
}
