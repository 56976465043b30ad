import zlib from "node:zlib";
import * as esbuild from "esbuild";
import { ROOT } from "testkit";
import { expect, test } from "vitest";

async function bundled(contents) {
  const stdin = { contents, resolveDir: ROOT };
  const { outputFiles } = await esbuild.build({ stdin, bundle: true, format: "esm", minify: true, write: false });
  return outputFiles[0].text;
}

// The goal stands, and the bundle falls short of it: docs/plugins.md has its size. Once it is met, this test says so.
test.fails("a bundle of core, raft and gzip is under 25 KiB gzipped", async () => {
  const paths = ["core", "formats/raft", "filters/gzip"];
  const code = await bundled(paths.map((path) => `export * from "raft-archive/${path}";`).join(""));
  expect(zlib.gzipSync(code).length).toBeLessThan(25 * 1024);
});

test.each([
  ["streamArchive", "the stream was cancelled"],
  ["unpack", "which is not in the archive"],
  ["archiveSize", "measuring:"],
  ["convert", "would be both a file and a directory"],
  ["createArchive", "disposed of before close"],
])("%s costs a bundle nothing unless it is imported", async (name, mark) => {
  expect(await bundled(`export { ${name} } from "raft-archive/core";`)).toContain(mark);
  expect(await bundled('export { openArchive } from "raft-archive/core";')).not.toContain(mark);
});
