import { compress, decompress, inChunks, join, textOf } from "testkit";
import { expect, test } from "vitest";

/** Reads a file of members and, for each number, that many zeros. */
async function warningsFor(filter, ...parts) {
  const pieces = parts.map((part) => (typeof part === "number" ? new Uint8Array(part) : compress(part, filter)));
  const warnings = [];
  const onWarning = ({ code, message }) => warnings.push(`${code}: ${message}`);
  const read = await decompress(inChunks(join(...(await Promise.all(pieces))), [3]), { onWarning });
  expect(textOf(read)).toBe(parts.filter((part) => typeof part === "string").join(""));
  return warnings;
}

test("xz padding must be a multiple of four, between streams and after the last", async () => {
  expect(await warningsFor("xz", "a", 4, "b", 512, "c", 8)).toEqual([]);
  for (const parts of [[1], [2], [7], [3, "b"], [4, "b", 513]]) {
    expect(await warningsFor("xz", "a", ...parts)).toEqual([expect.stringMatching(/^padding: .* multiple of 4/)]);
  }
});

test.each(["gzip", "bzip2", "lzip", "lzma", "zstd", "lz4", "lzop"])(
  "zeros where a %s member could have been are reported",
  async (filter) => {
    expect(await warningsFor(filter, "a", 3, "b", 41)).toEqual([]);
    expect(await warningsFor(filter, "a", 40, "b")).toEqual([expect.stringMatching(/^padding: skipped 40 zeros/)]);
  },
);
