import { createHash } from "node:crypto";
import { pathToFileURL } from "node:url";
import { compress, join, noise, prose, ROOT, run } from "testkit";
import { expect, test } from "vitest";

const CASES = [
  ["zstd", 1],
  ["zstd", 3],
  ["zstd", 7],
  ["lz4", 1],
  ["lzop", 7],
  ["xz", 0],
  ["lzma", 0],
  ["bzip2", 1],
];

const PROGRAM = `
  import { createHash } from "node:crypto";
  import fs from "node:fs";
  import { pack, unpack } from "${pathToFileURL(`${ROOT}/dist/node/index.js`)}";
  if (globalThis.WebAssembly) throw new Error("WebAssembly is there");
  const data = fs.readFileSync(0);
  for (const [filter, level] of ${JSON.stringify(CASES)}) {
    const file = await pack({ data }, { format: "raw", filters: [filter], level, threads: 1 });
    const [read] = (await unpack(file, { readAs: "raw" })).values();
    console.log(createHash("sha256").update(file).digest("hex"), data.equals(read));
  }`;

test("without WebAssembly every kernel runs as JavaScript, and writes the same bytes", async () => {
  const input = join(prose(40_000), noise(3000), new Uint8Array(400_000), "abc".repeat(999), prose(20_000));
  const { text } = run(process.execPath, ["--no-expose-wasm", "--input-type=module", "-e", PROGRAM], { input });
  const files = await Promise.all(CASES.map(([filter, level]) => compress(input, filter, { level })));
  expect(text).toBe(files.map((file) => `${createHash("sha256").update(file).digest("hex")} true\n`).join(""));
});
