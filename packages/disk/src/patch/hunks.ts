import { structuredPatch } from "diff";

// The search takes time with the square of this. Beyond it, the file is replaced as a whole.
const MOST_CHANGED_LINES = 2000;
const NO_NEWLINE = "\\ No newline at end of file\n";

/** The hunks of a unified diff. */
export function hunksOf(before: string, after: string): string[] {
  const found =
    before &&
    after &&
    structuredPatch("", "", before, after, "", "", { context: 3, maxEditLength: MOST_CHANGED_LINES });
  if (!found) return [replacement(before, after)];
  return found.hunks.map(
    ({ oldStart, oldLines, newStart, newLines, lines }) =>
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@\n${lines.join("\n")}\n`,
  );
}

function replacement(before: string, after: string): string {
  const [removed, added] = [before, after].map((text): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const marked = (mark: string, lines: string[]): string =>
    lines.map((line) => (line.endsWith("\n") ? mark + line : `${mark}${line}\n${NO_NEWLINE}`)).join("");
  return `@@ -${range(1, removed.length)} +${range(1, added.length)} @@\n${marked("-", removed)}${marked("+", added)}`;
}

/** An empty range names the line before it. */
function range(start: number, count: number): string {
  return count === 1 ? `${start}` : `${count === 0 ? start - 1 : start},${count}`;
}
