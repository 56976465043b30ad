// Programs that were written against a release keep working.
import { transformSync } from "esbuild";
import { blocksOf, readPage, runExamples, testWith } from "testkit";

/** Two of them have `await using`, which needs a compiler on Node 20. */
const lowered = (block) =>
  block.text.includes("await using") ? { ...block, code: transformSync(block.text, { target: "node20" }).code } : block;

for (const page of readPage("test/released/0.1.0-programs.md").split(/^## /m).slice(1)) {
  testWith("bash")(`0.1.0, ${page.split("\n")[0]}`, () => runExamples(blocksOf(page).map(lowered)));
}
